import { toSheafError } from '../../base/errors.ts';
import type { ExtractResult } from '../../capture/extract/extract.ts';
import { notesFrom } from '../../capture/extract/extract.ts';
import type { Store } from '../../store/store.ts';
import { linkTo } from '../../store/write/edits.ts';
import { sessionNamed, show } from './lookup.ts';

/** Turns a conversation into held notes: all that was said if this machine has it, else its note. */
export async function distill(store: Store, name: string): Promise<ExtractResult> {
  const view = await store.current();
  const note = await sessionNamed(store, view, name);
  // The full text would have what the user has hidden in the note.
  const isPartlyHidden = view.hidesPartOf(note);
  const full = isPartlyHidden
    ? undefined
    : await show(store, note.path, { full: true }).catch((error) => {
        if (toSheafError(error).code !== 'not_found') throw error;
      });
  const { text } = full ?? (await show(store, note.path));
  const properties = { source: linkTo(note.path) };
  const result = await notesFrom(store, text, note, { project: note.project, properties });
  const cause = isPartlyHidden
    ? `${note.path} has hidden parts`
    : `The full text of ${note.path} is not on this machine`;
  if (!full) result.warnings.push(`${cause}, so only its note was read.`);
  return result;
}
