import { readAt } from '../git/log.ts';
import { type NoteFile, parseNoteFile } from '../note/note.ts';
import { historyOf } from '../vault/note-history.ts';
import type { Store } from '../vault/store.ts';

/** The latest committed version of a note for which `test` holds. */
export async function latestVersion(
  store: Store,
  path: string,
  test: (version: NoteFile) => boolean,
): Promise<NoteFile | undefined> {
  if (!store.repository()) return undefined;
  for (const { rev, files } of await historyOf(store, path)) {
    // A removal ends this note's history: before it, the name belonged to another.
    const bytes = await readAt(store.root, rev, files[0]?.path ?? path);
    if (!bytes) return undefined;
    const version = parseNoteFile(path, bytes);
    if (test(version)) return version;
  }
  return undefined;
}

/** The text that the user last approved, of a note that has been changed or flagged since. */
export function approvedVersion(store: Store, path: string): Promise<NoteFile | undefined> {
  return latestVersion(store, path, ({ summary }) => summary.review === undefined);
}
