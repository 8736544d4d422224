import { strictnessOf } from '../gate/inherit.ts';
import { keepMarks, keepTextHidden } from '../gate/keep-hidden.ts';
import { hidesMore } from '../gate/words.ts';
import { setProperties } from '../note/frontmatter/edit.ts';
import { CodeFinder } from '../note/markdown/code.ts';
import { markedOf, type Note, parseNote } from '../note/note.ts';
import { mergeHeads } from './frontmatter.ts';
import { type MergedText, mergeLines, winnersOf, yieldedIn } from './lines.ts';

/**
 * Merges two edits of a note: its frontmatter key by key, and its body by lines, sentences and words. In a clash
 * the side that hides more wins, else the first. Text that either side hid stays hidden.
 */
export function mergeNoteTexts(path: string, baseText: string, firstText: string, secondText: string): MergedText {
  const base = parseNote(path, baseText);
  const first = parseNote(path, firstText);
  const second = parseNote(path, secondText);
  const head = mergeHeads(base, first, second);
  const body = mergeLines(base.body, first.body, second.body, {
    beats: hidesMore,
    prose: { isCode: codeLinesOf(base.body) },
  });
  const sources = { base, sides: [first, second] };
  const merged = keepTextHidden(keptPending(head.text + body.text, base, sources.sides), sources);
  const text = keepMarks(merged, sources);
  if (head.alternative === undefined && body.alternative === undefined) {
    if (text === merged) return { text };
    // One side lifted a mark under which the other wrote. To lift it for that text too is the user's decision.
    const isSecondStricter = strictnessOf(markedOf(second)) > strictnessOf(markedOf(first));
    return { text, alternative: merged, yielded: isSecondStricter ? 'all' : undefined };
  }
  const alternative = (head.alternative ?? head.text) + (body.alternative ?? body.text);
  const yielded = yieldedIn([head, body].flatMap(winnersOf));
  return { text, alternative: keepTextHidden(alternative, sources), yielded };
}

/** Tells whether a line, counted from 0, is in a block of code. */
function codeLinesOf(body: string): (line: number) => boolean {
  let isCode: boolean[] | undefined;
  const find = (): boolean[] => {
    const finder = new CodeFinder(body);
    let end = -1;
    return body.split('\n').map((line) => {
      end += line.length + 1;
      const code = finder.at(end - 1);
      return code !== undefined && code.kind !== 'span';
    });
  };
  return (line) => {
    isCode ??= find();
    return isCode[line] ?? false;
  };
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
