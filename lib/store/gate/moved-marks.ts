import { attempt } from '../../base/attempt.ts';
import { decode, encodeLike } from '../note/encoding.ts';
import { composeNote, setProperties } from '../note/frontmatter/edit.ts';
import { markedOf, parseNote } from '../note/note.ts';
import { isNotePath } from '../note/paths.ts';
import { marksFrom } from './inherit.ts';

/** A note that was written at `from` and is to stand at `to`. A mark that its folder gave it goes into its frontmatter. */
export function withMarksOfPlace(bytes: Buffer, from: string, to: string): Buffer {
  const text = from !== to && isNotePath(to) ? attempt(() => decode(bytes, from).text) : undefined;
  if (text === undefined) return bytes;
  const marks = marksFrom([markedOf(parseNote(from, text))], undefined, markedOf(parseNote(to, text)));
  if (Object.keys(marks).length === 0) return bytes;
  return encodeLike(bytes, attempt(() => setProperties(text, marks, to)) ?? composeNote(marks, text), to);
}
