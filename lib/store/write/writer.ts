import type { Repository } from '../git/repository.ts';
import type { Store } from '../store.ts';
import type { Journal } from './journal.ts';

/** The lock is held, and whatever an earlier process left unfinished is whole on disk. */
export interface Writer {
  store: Store;
  journal: Journal;
  /** Set when changes are to be committed. */
  repository?: Repository;
  warn(message: string): void;
}

export async function repositoryToCommitTo(store: Store): Promise<Repository | undefined> {
  const found = store.repository();
  const commits = (await store.config()).git?.commit ?? found?.prefix === '';
  return commits ? found : undefined;
}
