import { diffArrays } from 'diff';
import type { Range } from '../note/ranges.ts';
import { type Word, wordsOf } from './words.ts';

/** A stretch of two texts. If it is the same in both, their items pair off one by one. */
export interface Stretch<Item = Word> {
  isSame: boolean;
  before: Item[];
  after: Item[];
}

export const LINE_END = '\n';
const MAX_EDITS = 1000;

/** The words of each line, and last its end, which counts as a word so that a change stays within its line. */
export function linesOfWords(text: string, hidden: Range[]): Word[][] {
  const words = wordsOf(text, hidden);
  let next = 0;
  return [...`${text}\n`.matchAll(/\n/g)].map(({ index: at }) => {
    const first = next;
    while ((words[next]?.start ?? at) < at) next++;
    return [...words.slice(first, next), { start: at, end: at + 1, key: LINE_END, isHidden: false }];
  });
}

export const keyOfWords = (words: Word[]): string => words.map(({ key }) => key).join(' ');

function stretchesOf<Item>(before: Item[], after: Item[], keyOf: (item: Item) => string): Stretch<Item>[] {
  const changes = diffArrays(before.map(keyOf), after.map(keyOf), { maxEditLength: MAX_EDITS });
  if (!changes) return [{ isSame: false, before, after }];
  const stretches: Stretch<Item>[] = [];
  let [beforeAt, afterAt] = [0, 0];
  for (const { added, removed, value } of changes) {
    const isSame = !added && !removed;
    if (stretches.at(-1)?.isSame !== isSame) stretches.push({ isSame, before: [], after: [] });
    const stretch = stretches.at(-1) as Stretch<Item>;
    if (!added) stretch.before = stretch.before.concat(before.slice(beforeAt, beforeAt + value.length));
    if (!removed) stretch.after = stretch.after.concat(after.slice(afterAt, afterAt + value.length));
    if (!added) beforeAt += value.length;
    if (!removed) afterAt += value.length;
  }
  return stretches;
}

/** Aligns two texts by their lines, and the lines that differ by their words. Marks and punctuation do not count. */
export function alignWords(before: Word[][], after: Word[][]): Stretch[] {
  return stretchesOf(before, after, keyOfWords).flatMap((lines) => {
    const words = { isSame: lines.isSame, before: lines.before.flat(), after: lines.after.flat() };
    return lines.isSame ? [words] : stretchesOf(words.before, words.after, ({ key }) => key);
  });
}
