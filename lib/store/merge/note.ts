import { setProperties } from '../note/frontmatter-edit.ts';
import { type Note, parseNote } from '../note/note.ts';
import { mergeHeads } from './frontmatter.ts';
import { type MergedText, mergeLines } from './lines.ts';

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
