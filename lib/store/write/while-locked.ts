import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../../base/attempt.ts';
import { clearAbandonedGitLocks } from '../git/locks.ts';
import type { Store } from '../store.ts';
import { removeFolder } from '../system/files.ts';
import { keepSurprises, recover } from './apply.ts';
import { commitPending } from './commit-pending.ts';
import { Journal } from './journal.ts';
import { lockState, withLock } from './lock.ts';
import type { Writer } from './writer.ts';
import { repositoryToCommitTo } from './writer.ts';

const turns = new Map<string, Promise<unknown>>();

const lockOf = (store: Store): string => join(store.stateFolder(), 'lock');

/** Waits for this process's writes that have begun. */
export async function whenIdle(store: Store): Promise<void> {
  await turns.get(store.root);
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
    if (abandonedAt !== undefined) await clearUpAfterKill(store, abandonedAt);
    if (!found) warnings.add('This folder is not a git repository, so changes have no history. sheaf init adopts it.');
    const writer: Writer = { store, journal, repository, warn: (message) => void warnings.add(message) };
    await recover(writer);
    const result = await work(writer).finally(() => finish(writer));
    return { ...result, warnings: [...warnings] };
  };
  const onWait = (pid: number): void => store.warn(`Waiting for process ${pid}, which is writing to this vault.`);
  const turn = (turns.get(store.root) ?? Promise.resolve()).then(() => withLock(lockOf(store), locked, onWait));
  turns.set(
    store.root,
    turn.catch(() => {}),
  );
  return turn;
}

/** Whether an operation was cut short and awaits recovery. One that is still running was not, nor one whose commit git refused. */
export function hasInterruptedWrite(store: Store): boolean {
  if (lockState(lockOf(store)) === 'held') return false;
  const { pending } = new Journal(store.root, store.stateFolder());
  // A writer may have begun while the journal was read.
  const lock = lockState(lockOf(store));
  if (lock === 'held') return false;
  return pending.some(({ stage, checkout }) => lock === 'abandoned' || stage !== 'written' || checkout !== undefined);
}

/** Finishes and commits what a process that ended in the middle of a write has left. */
export async function finishInterruptedWrites(store: Store): Promise<void> {
  await whileLocked(store, async (writer) => ({ committed: await commitPending(writer) }));
}

/** A program that had a file open when it was taken aside may write to it a little later, so it is looked at once more. */
async function finish(writer: Writer): Promise<void> {
  const { journal } = writer;
  const known = journal.pending.length;
  const settled = await keepSurprises(writer);
  if (journal.pending.length > known) await commitPending(writer);
  journal.cleanUp(settled);
}

/** Removes the locks of the killed writer's git, and the scratch files that no journal names. */
async function clearUpAfterKill(store: Store, abandonedAt: number): Promise<void> {
  const repository = store.repository();
  if (repository) await clearAbandonedGitLocks(repository, abandonedAt, 'local');
  for (const folder of [store.stateFolder(), ...(repository ? [repository.gitDir] : [])]) {
    const leftovers = readdirSync(folder).filter((name) => name.startsWith('sheaf-index-') || isOrphan(name));
    for (const name of leftovers) removeFolder(join(folder, name));
  }
}

/** A state file in the making, or a lock in waiting, of a process that has ended. */
function isOrphan(name: string): boolean {
  const pid = /^(?:\.sheaf-|(?:sync-)?lock\.)(\d+)-/.exec(name)?.[1];
  return pid !== undefined && attempt(() => process.kill(Number(pid), 0)) === undefined;
}
