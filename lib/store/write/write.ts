import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { SheafError, toSheafError } from '../../base/errors.ts';
import { commitMessage } from '../git/log.ts';
import { MAX_NOTE_BYTES } from '../note/limits.ts';
import { isNotePath } from '../note/paths.ts';
import { harmlessIn } from '../secrets/harmless.ts';
import { stripSecretsDeep } from '../secrets/strip.ts';
import { CONFIG_FILE } from '../settings/config.ts';
import type { Store } from '../store.ts';
import { readIfPresent, temporaryBeside, writeNew } from '../system/files.ts';
import { commitPending } from './commit-pending.ts';
import type { Journal, PendingWrite } from './journal.ts';
import { keepUncommitted } from './outside-edits.ts';
import type { Change, Plan, Written } from './plan.ts';
import { repositoryToCommitTo, type Writer, whileLocked } from './writer.ts';

/** Waiting for the disk costs milliseconds a file, which a large batch, repeatable anyway, does not pay. */
const MAX_DURABLE_FILES = 20;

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
  return whileLocked(store, async (writer) => {
    await store.precondition?.();
    const clean = stripSecretsDeep(input, writer.warn, await harmlessIn(store));
    const { subject, changes, result, discards, warnings = [] } = await plan(clean);
    for (const warning of warnings) writer.warn(warning);
    const real = changes.filter(({ bytes, before }) => (bytes && before ? !bytes.equals(before) : bytes !== before));
    for (const change of real) validate(store, change);
    // A commit takes files as they are on disk, so one that is owed must be made before they change again.
    if (isOwed(writer.journal, real)) await commitPending(writer);
    if (discards) await keepUncommitted(writer, real);
    if (real.length > 0) writeFiles(writer, real, commitMessage(subject, operation, store.actor));
    // The change that turns commits on is the first to be committed.
    if (real.some(({ path }) => path === CONFIG_FILE)) writer.repository ??= await repositoryToCommitTo(store);
    return { ...result, committed: await commitPending(writer) };
  });
}

function isOwed({ pending }: Journal, changes: Change[]): boolean {
  const owed = new Set(pending.flatMap(({ files }) => files.map(([path]) => path)));
  return changes.some(({ path }) => owed.has(path));
}

function validate(store: Store, { path, bytes }: Change): void {
  store.fileOf(path);
  if (bytes && isNotePath(path) && bytes.length > MAX_NOTE_BYTES) {
    throw new SheafError('too_large', `${path} would be larger than 10 MB.`, 'Split the text into smaller notes.');
  }
}

/** All new bytes are on disk before the first file is replaced, so a full disk changes nothing. */
function writeFiles({ store, journal }: Writer, changes: Change[], message: string): void {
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
