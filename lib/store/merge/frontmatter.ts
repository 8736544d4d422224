import { setProperties } from '../note/frontmatter-edit.ts';
import type { Note } from '../note/note.ts';
import { parseNote } from '../note/note.ts';
import type { MergedText } from './lines.ts';
import { mergeLines } from './lines.ts';
import { changesBetween, mergeProperties } from './properties.ts';

/** The frontmatter with its fences, ending in a line end so that a body can follow. */
const headOf = ({ text, bodyStart }: Note): string => text.slice(0, bodyStart).replace(/(?<=-)$/, '\n');

export function mergeHeads(base: Note, first: Note, second: Note): MergedText {
  const [baseHead, firstHead, secondHead] = [headOf(base), headOf(first), headOf(second)];
  if (firstHead === secondHead || secondHead === baseHead) return { text: firstHead };
  if (firstHead === baseHead) return { text: secondHead };
  const clash = { text: firstHead, alternative: secondHead };
  if (first.problem || second.problem) return clash;
  const { value, alternative } = mergeProperties(base.properties, first.properties, second.properties);
  // A merge by lines carries both sides' comments and layout. It is used where it gives the same properties.
  const byLines = parseNote(base.path, mergeLines(baseHead, firstHead, secondHead).text);
  const keys = byLines.text.match(/^[^\s#-][^:\n]*:/gm) ?? [];
  const isSound = !byLines.problem && byLines.body === '' && new Set(keys).size === keys.length;
  const skeleton = isSound ? byLines : { text: firstHead, properties: first.properties };
  try {
    const [text = '', other] = [value, alternative].map((wanted) =>
      setProperties(skeleton.text, changesBetween(skeleton.properties, wanted), base.path),
    );
    return { text, alternative: other === text ? undefined : other };
  } catch {
    // YAML anchors tie the keys together.
    return clash;
  }
}
