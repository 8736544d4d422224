import { applied, groupsOf, type Hunk, hunksOf, type Side } from './hunks.ts';
import { isEditOf, repeatsWords, splitByLikeness } from './likeness.ts';
import { blocksOf, cellsOf, ENDS_WITHOUT_SPACE, sentencesOf, TABLE_ROW, TASK, WHOLE_SENTENCE } from './tokens.ts';
import { mergeWords } from './words.ts';

/** A text with the first side's wording where the two clash, and with the second's. They are equal if nothing does. */
export type Versions = [string, string];
type Merger = (base: string, first: string, second: string) => Versions;

const agreed = (text: string): Versions => [text, text];

function unlessOneSided(merger: Merger): Merger {
  return (base, first, second) => {
    if (first === second || second === base) return agreed(first);
    return first === base ? agreed(second) : merger(base, first, second);
  };
}

/** Merges part by part, and hands what both sides changed to `finer`. */
function mergeParts(texts: string[], split: (text: string) => string[], finer: Merger): Versions {
  const [base = [], ...sides] = texts.map(split);
  const hunks = sides
    .flatMap((parts, side) => hunksOf(base, parts, side as Side))
    .flatMap((hunk) => splitByLikeness(hunk, base, (part) => TABLE_ROW.test(part)));
  const merged = agreed('');
  let done = 0;
  for (const { start, end, sides: changes } of groupsOf(hunks)) {
    const textWith = (own: Hunk[]): string => applied(base, own, start, end).join('');
    const versions = unlessOneSided(finer)(textWith([]), textWith(changes[0]), textWith(changes[1]));
    const kept = base.slice(done, start).join('');
    merged[0] += kept + versions[0];
    merged[1] += kept + versions[1];
    done = end;
  }
  const rest = base.slice(done).join('');
  return [merged[0] + rest, merged[1] + rest];
}

/** Additions at one place both stay, but not twice. */
function bothAdded(first: string, second: string): Versions {
  if (first.startsWith(second)) return agreed(first);
  return agreed(second.startsWith(first) ? second : first + second);
}

function mergeSentence(base: string, first: string, second: string): Versions {
  if (base === '' && [first, second].every((text) => WHOLE_SENTENCE.test(text))) return bothAdded(first, second);
  const text = mergeWords(base, first, second);
  return text === undefined ? [first, second] : agreed(text);
}

function mergeSentences(...texts: [string, string, string]): Versions {
  // With a space after the last sentence too, it is the same sentence when another comes to follow it.
  const padded = texts.map((text) => (ENDS_WITHOUT_SPACE.test(text) ? text : `${text} `));
  const [first, second] = mergeParts(padded, sentencesOf, mergeSentence);
  return [first.replace(/\s$/, ''), second.replace(/\s$/, '')];
}

/** Cells are known by their column, since many hold the same text. */
function mergeRow(...rows: [string, string, string]): Versions {
  const [base = [], first = [], second = []] = rows.map(cellsOf);
  const isShifted = [first, second].map((cells) => cells.length !== base.length);
  if (isShifted.includes(true)) {
    const [text, other] = mergeSentences(...rows);
    return text === other && isShifted.includes(false) ? agreed(text) : [rows[1], rows[2]];
  }
  const cells = base.map((cell, column) => {
    const texts: [string, string, string] = [cell, first[column] ?? '', second[column] ?? ''];
    // A table that was only padded anew has not changed.
    const [was, ours, theirs] = texts.map((text) => text.trim());
    if (ours !== theirs && [ours, theirs].includes(was)) return agreed(ours === was ? texts[2] : texts[1]);
    return unlessOneSided(mergeSentences)(...texts);
  });
  return [cells.map(([text]) => text).join('|'), cells.map(([, text]) => text).join('|')];
}

function mergeBlock(base: string, first: string, second: string): Versions {
  if (base === '') return bothAdded(first, second);
  const texts = [base, first, second].map((text) => text.slice(0, -1)) as [string, string, string];
  const clash: Versions = [first, second];
  if (texts.some((text) => text.trim() === '')) return clash;
  const isRow = TABLE_ROW.test(base);
  if (isRow || TASK.test(base)) {
    // A tick or a cell belongs to its own item, and must not pass to another that took its place.
    const isSameItem = (text: string): boolean => blocksOf(text).length === 1 && isEditOf(base, text);
    if (![base, first, second].every(isSameItem)) return clash;
  }
  const [text, other] = isRow ? mergeRow(...texts) : mergeSentences(...texts);
  return [`${text}\n`, `${other}\n`];
}

/** Merges lines of markdown that both sides changed: by block, then by sentence or cell, then by word. */
export function mergeProse(base: string, first: string, second: string): Versions {
  const versions = mergeParts([base, first, second], blocksOf, mergeBlock);
  return [...new Set(versions)].some((text) => repeatsWords(text, [base, first, second])) ? [first, second] : versions;
}
