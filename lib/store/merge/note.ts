import { keepMarks, keepTextHidden } from '../gate/keep-hidden.ts';
import { hidesMore } from '../gate/words.ts';
import { setProperties } from '../note/frontmatter/edit.ts';
import { type Note, parseNote } from '../note/note.ts';
import { mergeHeads } from './frontmatter.ts';
import { type MergedText, mergeLines } from './lines.ts';

/**
 * Merges two edits of a note: its frontmatter key by key, and its body by lines. In a clash the side that hides more
 * wins, else the first. Text that either side hid stays hidden.
 */
export function mergeNoteTexts(path: string, baseText: string, firstText: string, secondText: string): MergedText {
  const base = parseNote(path, baseText);
  const first = parseNote(path, firstText);
  const second = parseNote(path, secondText);
  const head = mergeHeads(base, first, second);
  const body = mergeLines(base.body, first.body, second.body, hidesMore);
  const sources = { base, sides: [first, second] };
  const merged = keepTextHidden(keptPending(head.text + body.text, base, sources.sides), sources);
  const text = keepMarks(merged, sources);
  if (head.alternative === undefined && body.alternative === undefined) {
    // One side lifted a mark under which the other wrote. To lift it for that text too is the user's decision.
    return { text, alternative: text === merged ? undefined : merged };
  }
  const alternative = (head.alternative ?? head.text) + (body.alternative ?? body.text);
  return { text, alternative: keepTextHidden(alternative, sources) };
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
