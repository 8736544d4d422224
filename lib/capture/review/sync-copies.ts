import { attempt } from '../../base/attempt.ts';
import { SheafError } from '../../base/errors.ts';
import { keepAsHiddenAs } from '../../store/gate/keep-hidden.ts';
import { markedOf, type Note } from '../../store/note/note.ts';
import { property, textOf } from '../../store/note/properties.ts';
import { syncCopyAt } from '../../store/note/sync-copy.ts';
import { type Edits, withProperties } from '../../store/write/edits.ts';

/** The note that a file-sync tool's copy is a version of: the one that its name says, else the one with its id. */
export function originalOf(edits: Edits, copy: Note, named: string): string | undefined {
  // It is asked of the edits, since another copy may just have taken the name.
  const note = edits.isRemoved(named) ? undefined : attempt(() => edits.note(named));
  if (note) return edits.current.permits(markedOf(note)) ? named : undefined;
  const id = textOf(property(copy.properties, 'id'));
  const hasId = (other: { id?: string; path: string }): boolean => other.id === id && !edits.isRemoved(other.path);
  return id ? edits.current.notesAndHeld().find(hasId)?.path : undefined;
}

/**
 * The original with the copy's text. No version is known that both came from, so all of it is replaced, but for what
 * says which note it is, how it stands in review and who may see it.
 */
export function withSyncCopyApplied(copy: Note, target: Note): string {
  if (copy.problem) return keepAsHiddenAs(target, copy.text);
  const own = ['id', 'review', 'changed_by', 'flagged'].map((key) => [key, target.properties[key]]);
  return keepAsHiddenAs(target, withProperties(copy.text, Object.fromEntries(own), copy.path));
}

/** Gives a copy whose original is gone the original's name, since under its own it would stay held. */
export function takeOriginalsName(edits: Edits, copy: Note, text: string): void {
  const path = syncCopyAt(copy.path)?.original ?? copy.path;
  if (edits.current.tree.byPath.has(path) && !edits.isRemoved(path))
    throw new SheafError(
      'exists',
      `${copy.path} is a copy of a file that cannot be opened here.`,
      'Give the copy another name with sheaf move, or reject it.',
    );
  edits.create(path, text);
  edits.store.warn(`${copy.path} had no original any more, so it is now ${path}.`);
}
