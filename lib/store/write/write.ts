import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { SheafError } from '../../base/errors.ts';
import { commitMessage } from '../git/log.ts';
import { MAX_NOTE_BYTES } from '../note/limits.ts';
import { isNotePath } from '../note/paths.ts';
import { syncCopyAt } from '../note/sync-copy.ts';
import { dropSureSpans } from '../secrets/drop-spans.ts';
import { harmlessIn } from '../secrets/harmless.ts';
import { stripSecretsDeep } from '../secrets/strip.ts';
import { CONFIG_FILE } from '../settings/config.ts';
import type { Store } from '../store.ts';
import { readIfPresent } from '../system/files.ts';
import { applyWrite } from './apply.ts';
import { commitPending } from './commit-pending.ts';
import type { Journal } from './journal.ts';
import { keepUncommitted } from './outside-edits.ts';
import type { Change, Plan, Written } from './plan.ts';
import { prepareFiles } from './prepare.ts';
import { whileLocked } from './while-locked.ts';
import { repositoryToCommitTo, type Writer } from './writer.ts';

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
    const clean = stripSecretsDeep(input, writer.warn, await harmlessIn(store), dropSureSpans);
    const { subject, changes, result, discards, warnings = [] } = await plan(clean);
    for (const warning of warnings) writer.warn(warning);
    const real = changes.filter(({ bytes, before }) => (bytes && before ? !bytes.equals(before) : bytes !== before));
    for (const change of real) validate(store, change);
    // A commit takes files as they are on disk, so one that is owed must be made before they change again.
    if (isOwed(writer.journal, real)) await commitPending(writer);
    if (discards) await keepUncommitted(writer, real);
    if (real.length > 0) await writeFiles(writer, real, commitMessage(subject, operation, store.actor));
    // The change that turns commits on is the first to be committed.
    if (real.some(({ path }) => path === CONFIG_FILE)) writer.repository ??= await repositoryToCommitTo(store);
    return { ...result, committed: await commitPending(writer) };
  });
}

function isOwed(journal: Journal, changes: Change[]): boolean {
  const owed = new Set(journal.owed().flatMap(({ steps }) => steps.map(({ path }) => path)));
  return changes.some(({ path }) => owed.has(path));
}

function validate(store: Store, { path, bytes, before }: Change): void {
  store.fileOf(path);
  // Approving a file of such a name replaces the text of another note.
  if (store.access.agent && bytes && !before && syncCopyAt(path))
    throw new SheafError('invalid', `${path} is named like a sync tool's conflict copy.`, 'Choose another name.');
  if (bytes && isNotePath(path) && bytes.length > MAX_NOTE_BYTES) {
    throw new SheafError('too_large', `${path} would be larger than 10 MB.`, 'Split the text into smaller notes.');
  }
}

async function writeFiles(writer: Writer, changes: Change[], message: string): Promise<void> {
  const pending = prepareFiles(writer, changes, message);
  try {
    for (const change of changes) assertUnchanged(join(writer.store.root, change.path), change, changes);
  } catch (error) {
    writer.journal.undo(pending);
    throw error;
  }
  await applyWrite(writer, pending);
}

/** A plan that an editor has already overtaken is better made again. A save after this look is merged. */
function assertUnchanged(file: string, { path, before }: Change, changes: Change[]): void {
  const now = before || existsSync(file) ? readIfPresent(file) : undefined;
  if (now && before ? now.equals(before) : now === before) return;
  const isRespelling =
    !before && changes.some((other) => !other.bytes && other.path.toLowerCase() === path.toLowerCase());
  if (!isRespelling)
    throw new SheafError('conflict', `${path} changed while Sheaf was writing it.`, 'Nothing was written. Try again.');
}
