import { attempt } from '../base/attempt.ts';
import { SheafError } from '../base/errors.ts';
import { notesNamed } from '../store/find-note.ts';
import { keepAsHiddenAs } from '../store/gate/keep-hidden.ts';
import { assertInScope } from '../store/gate/view.ts';
import { readAt, resolveRevision } from '../store/git/log.ts';
import { findPathInHistory, historyOf } from '../store/history/note-history.ts';
import { isSameButForLineEnds } from '../store/note/encoding.ts';
import { hashOf, parseNoteFile } from '../store/note/note.ts';
import { RETIRED_STATUSES } from '../store/note/status.ts';
import type { Store } from '../store/store.ts';
import { readIfPresent } from '../store/system/files.ts';
import type { Written } from '../store/write/plan.ts';
import { write } from '../store/write/write.ts';
import { bringBack } from './standing.ts';

export interface RestoreResult extends Written {
  path: string;
  /** The commit that the text came from. */
  rev?: string;
  hash: string;
}

/** Brings a note back as it was in a revision; without one, out of retirement or from before its last change. */
export async function restore(store: Store, name: string, revision?: string): Promise<RestoreResult> {
  if (store.access.agent)
    throw new SheafError('forbidden', 'Only a person restores notes.', 'Ask the user to run sheaf restore.');
  const [named, ...others] = notesNamed(store, await store.current(), name);
  if (revision === undefined && named && others.length === 0 && RETIRED_STATUSES.includes(named.status ?? '')) {
    const result = await bringBack(store, named.path);
    return { ...result, hash: hashOf(store.read(result.path)) };
  }
  return write(store, 'restore', undefined, async () => {
    const path = await findPathInHistory(store, name);
    const before = readIfPresent(store.fileOf(path));
    const { rev, bytes } = await (revision === undefined
      ? versionBefore(store, path, before)
      : versionIn(store, path, revision));
    if (store.access.projects) assertInScope(await store.current(), parseNoteFile(path, bytes).summary.project);
    return {
      subject: `Restore ${path} from ${rev.slice(0, 7)}`,
      changes: [{ path, bytes, before }],
      discards: true,
      warnings:
        before && laysOpen(path, before, bytes)
          ? [`That version shows what ${path} was hiding. Restore it once more to go back.`]
          : [],
      result: { path, rev, hash: hashOf(bytes) },
    };
  });
}

function laysOpen(path: string, now: Buffer, restored: Buffer): boolean {
  const { text } = parseNoteFile(path, restored);
  const current = attempt(() => parseNoteFile(path, now));
  return current !== undefined && keepAsHiddenAs(current, text) !== text;
}

interface Version {
  rev: string;
  bytes: Buffer;
}

/** The note in a revision, under whichever name it had then. */
async function versionIn(store: Store, path: string, revision: string): Promise<Version> {
  const rev = await resolveRevision(store.root, revision);
  const formerNames = (await historyOf(store, path)).flatMap(({ files }) => files.map((file) => file.path));
  for (const name of new Set([path, ...formerNames])) {
    const bytes = await readAt(store.root, rev, name);
    if (bytes) return { rev, bytes };
  }
  throw new SheafError('not_found', `${path} did not exist in ${revision}.`, 'sheaf history lists its versions.');
}

/** The latest version that is unlike `now`. */
async function versionBefore(store: Store, path: string, now: Buffer | undefined): Promise<Version> {
  const { root } = store;
  const differs = (bytes: Buffer | undefined): bytes is Buffer =>
    bytes !== undefined && !(now && isSameButForLineEnds(now, bytes));
  // A note's history lists no merges, so what one made is found only in the commit before the next change.
  let between = 'HEAD';
  for (const { rev, files } of await historyOf(store, path)) {
    const name = files[0]?.path ?? path;
    const [merged, written] = await Promise.all([readAt(root, between, name), readAt(root, rev, name)]);
    if (differs(merged) && !written?.equals(merged))
      return { rev: await resolveRevision(root, between), bytes: merged };
    if (differs(written)) return { rev, bytes: written };
    between = `${rev}^`;
  }
  throw new SheafError('not_found', `${path} has no earlier version.`, 'sheaf history lists its versions.');
}
