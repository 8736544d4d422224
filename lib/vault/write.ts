import { accessSync, constants, existsSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { asWarning, SheafError, toSheafError } from '../errors.ts';
import { commitPaths } from '../git/commit.ts';
import { commitMessage } from '../git/log.ts';
import { currentBranch, type Repository } from '../git/repository.ts';
import { MAX_NOTE_BYTES } from '../note/limits.ts';
import { isNotePath } from '../note/paths.ts';
import { stripSecretsDeep } from '../note/secrets.ts';
import { readIfPresent, temporaryBeside, writeNew } from '../system/files.ts';
import { CONFIG_FILE } from './config.ts';
import { Journal, type PendingWrite } from './journal.ts';
import { withLock } from './lock.ts';
import { keepUncommitted, withoutNewCredentials } from './outside-edits.ts';
import type { Store } from './store.ts';

export interface Change {
  path: string;
  /** Absent to remove the file. */
  bytes?: Buffer;
  /** What the file held when the change was planned. Absent if there must be none. */
  before?: Buffer;
}

export interface Plan<Result> {
  subject: string;
  changes: Change[];
  result: Result;
  /** The changes discard text, so any of it that git does not have yet is kept first. */
  discards?: boolean;
  warnings?: string[];
}

/** What every write adds to its result. */
export interface Written {
  /** False when the change is on disk but not in git. The warnings say why, and the next write makes it up. */
  committed: boolean;
  warnings: string[];
}

/** The lock is held, and whatever an earlier process left unfinished is whole on disk. */
export interface WriteSession {
  store: Store;
  journal: Journal;
  /** Set when changes are to be committed. */
  repository?: Repository;
  warn(message: string): void;
}

/** Waiting for the disk costs milliseconds a file, which a large batch, repeatable anyway, does not pay. */
const MAX_DURABLE_FILES = 20;
const turns = new Map<string, Promise<unknown>>();

/**
 * The one way in which a vault changes: lock, strip secrets from `input`, plan, validate, write atomically, commit.
 * `plan` gets the cleaned input, so no secret reaches a file, a file name or a commit message.
 */
export function write<Input, Result>(
  store: Store,
  operation: string,
  input: Input,
  plan: (input: Input) => Promise<Plan<Result>>,
): Promise<Result & Written> {
  return whileLocked(store, async (session) => {
    const { subject, changes, result, discards, warnings = [] } = await plan(stripSecretsDeep(input, session.warn));
    for (const warning of warnings) session.warn(warning);
    const real = changes.filter(({ bytes, before }) => (bytes && before ? !bytes.equals(before) : bytes !== before));
    for (const change of real) validate(store, change);
    // A commit takes files as they are on disk, so one that is owed must be made before they change again.
    if (isOwed(session.journal, real)) await commitPending(session);
    if (discards) await keepUncommitted(session, real);
    if (real.length > 0) writeFiles(session, real, commitMessage(subject, operation, store.actor));
    // The change that turns commits on is the first to be committed.
    if (real.some(({ path }) => path === CONFIG_FILE)) session.repository ??= await repositoryToCommitTo(store);
    return { ...result, committed: await commitPending(session) };
  });
}

function isOwed({ pending }: Journal, changes: Change[]): boolean {
  const owed = new Set(pending.flatMap(({ files }) => files.map(([path]) => path)));
  return changes.some(({ path }) => owed.has(path));
}

async function repositoryToCommitTo(store: Store): Promise<Repository | undefined> {
  const found = store.repository();
  const commits = (await store.config()).git?.commit ?? found?.prefix === '';
  return commits ? found : undefined;
}

/** Runs `work` as the vault's only writer. Writers of one process queue here, so that only one polls the lock. */
export function whileLocked<Result>(
  store: Store,
  work: (session: WriteSession) => Promise<Result>,
): Promise<Result & { warnings: string[] }> {
  const locked = async (abandonedAt?: number): Promise<Result & { warnings: string[] }> => {
    const warnings = new Set<string>();
    const found = store.repository();
    const repository = await repositoryToCommitTo(store);
    const journal = new Journal(store.root, store.stateFolder());
    if (found && abandonedAt !== undefined) await clearAbandonedGitLocks(found, abandonedAt);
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

/** A git that was killed along with its Sheaf leaves lock files. One that lives on gets time to finish. */
async function clearAbandonedGitLocks(repository: Repository, abandonedAt: number): Promise<void> {
  const { gitDir, commonDir } = repository;
  const branch = currentBranch(repository);
  const locks = [
    ...['index', 'HEAD', 'ORIG_HEAD'].map((name) => join(gitDir, `${name}.lock`)),
    ...['config', 'packed-refs', `refs/heads/${branch}`, `refs/remotes/origin/${branch}`].map((name) =>
      join(commonDir, `${name}.lock`),
    ),
  ];
  const left = (): string[] =>
    locks.filter((file) => (statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0) >= abandonedAt - 2000);
  for (let waited = 0; waited < 1500 && left().length > 0; waited += 50) await sleep(50);
  for (const file of left()) rmSync(file, { force: true });
}

function validate(store: Store, { path, bytes }: Change): void {
  store.fileOf(path);
  if (bytes && isNotePath(path) && bytes.length > MAX_NOTE_BYTES) {
    throw new SheafError('too_large', `${path} would be larger than 10 MB.`, 'Split the text into smaller notes.');
  }
}

/** All new bytes are on disk before the first file is replaced, so a full disk changes nothing. */
function writeFiles({ store, journal }: WriteSession, changes: Change[], message: string): void {
  const fileOf = (path: string): string => join(store.root, path);
  const files = changes.map(({ path, bytes }): PendingWrite['files'][number] =>
    bytes ? [path, temporaryBeside(fileOf(path))] : [path],
  );
  const pending: PendingWrite = { message, files, stage: 'preparing' };
  journal.record(pending, 'preparing');
  let at = '';
  try {
    changes.forEach(({ path, bytes, before }, index) => {
      at = path;
      store.progress('Writing', index, changes.length);
      if (before && existsSync(fileOf(path)))
        accessSync(bytes ? fileOf(path) : join(fileOf(path), '..'), constants.W_OK);
      const mode = before ? statSync(fileOf(path), { throwIfNoEntry: false })?.mode : undefined;
      if (bytes) writeNew(files[index]?.[1] ?? '', bytes, { mode, durable: changes.length <= MAX_DURABLE_FILES });
    });
    for (const change of changes) assertUnchanged(fileOf(change.path), change, changes);
    journal.record(pending, 'applying');
  } catch (error) {
    journal.undo(pending);
    throw toSheafError(error, at);
  }
  journal.apply(pending);
  store.progress('Writing', changes.length, changes.length);
}

/** An editor takes no lock, and may have saved since the plan was made. */
function assertUnchanged(file: string, { path, before }: Change, changes: Change[]): void {
  const now = before || existsSync(file) ? readIfPresent(file) : undefined;
  if (now && before ? now.equals(before) : now === before) return;
  const isRespelling =
    !before && changes.some((other) => !other.bytes && other.path.toLowerCase() === path.toLowerCase());
  if (!isRespelling)
    throw new SheafError('conflict', `${path} changed while Sheaf was writing it.`, 'Nothing was written. Try again.');
}

/** Commits each operation in the journal, oldest first, and tells whether all are in git now. */
export async function commitPending(session: WriteSession): Promise<boolean> {
  const { store, journal, repository, warn } = session;
  let complete = repository !== undefined;
  for (const pending of journal.pending) {
    if (repository) {
      try {
        const paths = pending.files.map(([path]) => path);
        const safe = await withoutNewCredentials(session, paths);
        if (safe.length > 0) await commitPaths(store.root, repository, safe, pending.message, warn);
        complete &&= safe.length === paths.length;
      } catch (error) {
        warn(`Saved, but not committed. ${asWarning(error)} The next write, or sheaf doctor --fix, commits it.`);
        return false;
      }
    }
    journal.drop(pending);
  }
  return complete;
}
