import { askGit } from '../../store/git/git.ts';
import { readAt } from '../../store/git/log.ts';
import { historyOf } from '../../store/history/note-history.ts';
import { hashOf, type NoteFile, parseNoteFile } from '../../store/note/note.ts';
import type { Store } from '../../store/store.ts';

/** A note's committed bytes, newest first. Its history leaves merges out, though they make versions of their own. */
async function* versionsOf(store: Store, path: string): AsyncGenerator<Buffer> {
  const nameAt = new Map((await historyOf(store, path)).map(({ rev, files }) => [rev, files[0]?.path ?? path]));
  const names = [...new Set([path, ...nameAt.values()])];
  const options = ['--no-show-signature', '--full-history', '--date-order', '--format=%H %P'];
  const log = (await askGit(store.root, ['log', ...options, '--', ...names])) ?? '';
  for (const [rev = '', ...parents] of log.split('\n').map((line) => line.split(' '))) {
    const name = nameAt.get(rev);
    if (name !== undefined) {
      const bytes = await readAt(store.root, rev, name);
      // A removal ends this note's history: before it, the name belonged to another.
      if (!bytes) return;
      yield bytes;
    } else if (parents.length > 1) {
      const candidates = await Promise.all(names.map((other) => readAt(store.root, rev, other)));
      const bytes = candidates.find(Boolean);
      if (bytes) yield bytes;
    }
  }
}

/** The latest committed version of a note for which `test` holds. */
export async function latestVersion(
  store: Store,
  path: string,
  test: (version: NoteFile) => boolean,
): Promise<NoteFile | undefined> {
  if (!store.repository()) return undefined;
  for await (const bytes of versionsOf(store, path)) {
    const version = parseNoteFile(path, bytes);
    if (test(version)) return version;
  }
  return undefined;
}

/** The committed bytes of any file that have this hash. */
export async function versionWithHash(store: Store, path: string, hash: string): Promise<Buffer | undefined> {
  if (!store.repository()) return undefined;
  for await (const bytes of versionsOf(store, path)) if (hashOf(bytes) === hash) return bytes;
  return undefined;
}

/** The text that the user last approved, of a note that has been changed or flagged since. */
export function approvedVersion(store: Store, path: string): Promise<NoteFile | undefined> {
  return latestVersion(store, path, ({ summary }) => summary.review === undefined);
}
