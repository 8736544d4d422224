import { join } from 'node:path';
import { attempt } from '../../base/attempt.ts';
import { asWarning } from '../../base/errors.ts';
import { someOf } from '../../base/strings.ts';
import { noteIdOf } from '../../store/merge/note-id.ts';
import { isNotePath } from '../../store/note/paths.ts';
import type { Store } from '../../store/store.ts';
import { contentOf } from '../../store/system/files.ts';

const CURE = 'Remove the id from the copy, since a merge takes two notes with one id for the same note.';

/** A warning for each id that one of these new files shares with another note, as a copy made by hand does. */
export async function duplicateIdWarnings(store: Store, added: string[]): Promise<string[]> {
  const hasId = (path: string): boolean =>
    noteIdOf(
      path,
      attempt(() => contentOf(join(store.root, path))),
    ) !== undefined;
  // Most syncs bring no new file with an id, and need not load the index.
  if (!added.filter(isNotePath).some(hasId)) return [];
  try {
    const isNew = new Set(added);
    return (await pathsSharingAnId(store)).flatMap((paths) => {
      const copy = paths.findLast((path) => isNew.has(path));
      return copy ? [`${copy} has the same id as ${someOf(paths.filter((path) => path !== copy))}. ${CURE}`] : [];
    });
  } catch (error) {
    // The files are committed, and the sync can go on without the index.
    return [`The ids of the new notes were not compared. ${asWarning(error)}`];
  }
}

async function pathsSharingAnId(store: Store): Promise<string[][]> {
  const byId = new Map<string, string[]>();
  for (const { id, path } of (await store.current()).notesAndHeld()) {
    if (id) byId.set(id, [...(byId.get(id) ?? []), path]);
  }
  return [...byId.values()].filter((paths) => paths.length > 1);
}
