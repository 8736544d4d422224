import { setProperties } from '../note/frontmatter-edit.ts';
import { type Note, parseNote } from '../note/note.ts';
import { type MergedText, mergeLines } from './lines.ts';
import { changesBetween, mergeProperties } from './properties.ts';

const headOf = ({ text, bodyStart }: Note): string => text.slice(0, bodyStart).replace(/(?<=-)$/, '\n');

/** Merges two edits of a note: its frontmatter key by key, and its body by lines. The first wins a clash. */
export function mergeNoteTexts(path: string, baseText: string, firstText: string, secondText: string): MergedText {
  const [base, first, second] = [baseText, firstText, secondText].map((text) => parseNote(path, text)) as [
    Note,
    Note,
    Note,
  ];
  const head = mergeHeads(base, first, second);
  const body = mergeLines(base.body, first.body, second.body);
  // One machine approving a note must not approve the text that an agent added on the other.
  const unreviewed = [first, second].find(
    (side) => side.summary.review === 'pending' && side.body !== base.body && !side.problem,
  );
  const text = head.text + body.text;
  const isApproved = unreviewed && !parseNote(path, text).summary.review && !parseNote(path, text).problem;
  return {
    text: isApproved
      ? setProperties(text, { review: 'pending', changed_by: unreviewed.properties.changed_by }, path)
      : text,
    alternative:
      (head.alternative ?? body.alternative) === undefined
        ? undefined
        : (head.alternative ?? head.text) + (body.alternative ?? body.text),
  };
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
