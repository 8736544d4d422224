import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { clearAbandonedGitLocks } from '../git/locks.ts';
import type { Repository } from '../git/repository.ts';
import type { Store } from '../store.ts';
import { Journal } from './journal.ts';
import { withLock } from './lock.ts';

/** The lock is held, and whatever an earlier process left unfinished is whole on disk. */
export interface Writer {
  store: Store;
  journal: Journal;
  /** Set when changes are to be committed. */
  repository?: Repository;
  warn(message: string): void;
}

const turns = new Map<string, Promise<unknown>>();

/** Waits for this process's writes that have begun. */
export async function whenIdle(store: Store): Promise<void> {
  await turns.get(store.root);
}

/** Exists while a sync is changing the files. */
export function checkoutMarker(store: Store): string {
  return join(store.stateFolder(), 'checkout.json');
}

export async function repositoryToCommitTo(store: Store): Promise<Repository | undefined> {
  const found = store.repository();
  const commits = (await store.config()).git?.commit ?? found?.prefix === '';
  return commits ? found : undefined;
}

/** Runs `work` as the vault's only writer. Writers of one process queue here, so that only one polls the lock. */
export function whileLocked<Result>(
  store: Store,
  work: (writer: Writer) => Promise<Result>,
): Promise<Result & { warnings: string[] }> {
  const locked = async (abandonedAt?: number): Promise<Result & { warnings: string[] }> => {
    const warnings = new Set<string>();
    const found = store.repository();
    const repository = await repositoryToCommitTo(store);
    const journal = new Journal(store.root, store.stateFolder());
    if (found && abandonedAt !== undefined) await clearAbandonedGitLocks(found, abandonedAt, 'local');
    if (found && existsSync(checkoutMarker(store)))
      await (await import('./checkout.ts')).undoCheckout(found, checkoutMarker(store));
    journal.recover();
    if (!found) warnings.add('This folder is not a git repository, so changes have no history. sheaf init adopts it.');
    const warn = (message: string): void => void warnings.add(message);
    const result = await work({ store, journal, repository, warn });
    return { ...result, warnings: [...warnings] };
  };
  const onWait = (pid: number): void => store.warn(`Waiting for process ${pid}, which is writing to this vault.`);
  const turn = (turns.get(store.root) ?? Promise.resolve()).then(() =>
    withLock(join(store.stateFolder(), 'lock'), locked, onWait),
  );
  turns.set(
    store.root,
    turn.catch(() => {}),
  );
  return turn;
}
