import { setProperties } from '../note/frontmatter-edit.ts';
import { type Note, parseNote } from '../note/note.ts';
import { type MergedText, mergeLines } from './lines.ts';
import { changesBetween, mergeProperties } from './properties.ts';

/** The frontmatter with its fences, ending in a line end so that a body can follow. */
const headOf = ({ text, bodyStart }: Note): string => text.slice(0, bodyStart).replace(/(?<=-)$/, '\n');

/** Merges two edits of a note: its frontmatter key by key, and its body by lines. The first wins a clash. */
export function mergeNoteTexts(path: string, baseText: string, firstText: string, secondText: string): MergedText {
  const base = parseNote(path, baseText);
  const first = parseNote(path, firstText);
  const second = parseNote(path, secondText);
  const head = mergeHeads(base, first, second);
  const body = mergeLines(base.body, first.body, second.body);
  const text = keptPending(head.text + body.text, base, [first, second]);
  const hasClash = head.alternative !== undefined || body.alternative !== undefined;
  const alternative = hasClash ? (head.alternative ?? head.text) + (body.alternative ?? body.text) : undefined;
  return { text, alternative };
}

/** One machine approving a note must not approve the text that an agent added on the other. */
function keptPending(merged: string, base: Note, sides: Note[]): string {
  const unreviewed = sides.find(
    (side) => side.summary.review === 'pending' && side.body !== base.body && !side.problem,
  );
  if (!unreviewed) return merged;
  const { summary, problem } = parseNote(base.path, merged);
  if (summary.review || problem) return merged;
  return setProperties(merged, { review: 'pending', changed_by: unreviewed.properties.changed_by }, base.path);
}

function mergeHeads(base: Note, first: Note, second: Note): MergedText {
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
