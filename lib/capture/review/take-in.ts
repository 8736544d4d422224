import { marksFrom } from '../../store/gate/inherit.ts';
import { keepTextHidden } from '../../store/gate/keep-hidden.ts';
import type { Note } from '../../store/note/note.ts';
import { markedOf, parseNote } from '../../store/note/note.ts';
import type { Edits } from '../../store/write/edits.ts';

/**
 * Runs `change`, which adds text from `source` to the note at `path`. What was hidden in either stays so, and the note
 * becomes as hidden as the source was.
 */
export async function takeIn(edits: Edits, path: string, source: Note, change: () => void): Promise<void> {
  const before = edits.note(path);
  change();
  edits.setText(
    path,
    keepTextHidden(edits.note(path).text, { base: parseNote(path, ''), sides: [before, source], isDerived: true }),
  );
  await inheritMarks(edits, path, [source]);
}

/** For a note that was drawn from others a while ago: what they hide by now is hidden in it too. */
export async function stayAsHiddenAs(edits: Edits, path: string, sources: Note[]): Promise<void> {
  const note = edits.note(path);
  edits.setText(path, keepTextHidden(note.text, { base: note, sides: sources, isDerived: true }));
  await inheritMarks(edits, path, sources);
}

/** Makes a note as hidden as the strictest of the notes that its text came from, and says so. */
async function inheritMarks(edits: Edits, path: string, sources: Note[]): Promise<void> {
  const { publish } = await edits.store.config();
  const marks = marksFrom(sources.map(markedOf), publish, markedOf(edits.note(path)));
  if (Object.keys(marks).length === 0) return;
  edits.set(path, marks);
  const mark = marks.private ? 'private: true' : 'publish: false';
  edits.store.warn(`${path} now says ${mark}, since it holds text from a note that was as hidden as that.`);
}
