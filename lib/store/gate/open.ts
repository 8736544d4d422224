import { SheafError } from '../../base/errors.ts';
import { readNote } from '../find-note.ts';
import type { NoteFile } from '../note/note.ts';
import { markedOf } from '../note/note.ts';
import type { Store } from '../store.ts';
import { type Cleared, cleared, type SeenNote } from './cleared.ts';
import type { View } from './view.ts';

/** A whole note as the view's reader may have it. Its `hash` is the file's, so that they can edit with it. */
export function openNote(store: Store, view: View, { path }: SeenNote): Cleared<NoteFile> {
  const written = readNote(store, path);
  // It may have been marked in the instant since it was indexed.
  if (!view.permits(markedOf(written)))
    throw new SheafError('not_found', `There is no note "${path}".`, 'Find it with sheaf search or sheaf list.');
  const note = view.censor?.note(written) ?? written;
  if (note === written) return cleared(written);
  return cleared({
    ...note,
    bytes: Buffer.from(note.text),
    hash: written.hash,
    guessedEncoding: written.guessedEncoding,
  });
}
