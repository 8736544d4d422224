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
    const { rev, bytes } = await findVersion(store, path, revision, before);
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

/** The note in a revision, under whichever name it had then; without one, the latest version unlike `now`. */
async function findVersion(
  store: Store,
  path: string,
  revision?: string,
  now?: Buffer,
): Promise<{ rev: string; bytes: Buffer }> {
  const wanted = revision === undefined ? undefined : await resolveRevision(store.root, revision);
  const versions = (await historyOf(store, path)).flatMap(({ rev, files }) =>
    files.map((file) => ({ rev, path: file.path })),
  );
  const names = [...new Set([path, ...versions.map((version) => version.path)])];
  for (const version of wanted ? names.map((other) => ({ rev: wanted, path: other })) : versions) {
    const bytes = await readAt(store.root, version.rev, version.path);
    if (bytes && (wanted || !now || !isSameButForLineEnds(now, bytes))) return { rev: version.rev, bytes };
  }
  const cause = wanted ? `did not exist in ${revision}` : 'has no earlier version';
  throw new SheafError('not_found', `${path} ${cause}.`, 'sheaf history lists its versions.');
}
