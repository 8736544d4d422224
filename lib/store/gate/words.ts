import { nameKey } from '../../base/fold.ts';
import type { Properties } from '../note/frontmatter/yaml-values.ts';
import type { Outline } from '../note/markdown/scan.ts';
import { hiddenRanges } from '../note/markdown/without-hidden.ts';
import { textsOf } from '../note/properties.ts';
import type { Range } from '../note/ranges.ts';

export interface Word extends Range {
  /** Its letters, without case and without any mark that stands inside it. */
  key: string;
  /** All or a part of it is in a span or a comment. */
  isHidden: boolean;
}

/** Finds the parts of a text that count as hidden. */
export type HiddenIn = (text: string) => Range[];

export interface NoteTexts {
  body: string;
  properties: Properties;
  outline: Outline;
}

/** What no new span may reach over: a line's end, a tag or a comment. */
export const BREAKS_RUN = /[\n<]|%%|\/\*|\*\//;

export type WordCounts = Map<string, number>;

const MARK = /<\/?private\s*>|%%|<!--|-->|\{\/\*|\*\/\}/gi;
/** Scripts without spaces, in which each letter has to count as a word. */
const UNSPACED = '\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Thai}\\p{sc=Lao}\\p{sc=Khmer}\\p{sc=Myanmar}';
const LETTERS = `(?:(?![${UNSPACED}])[\\p{L}\\p{N}\\p{M}])+`;
/** A mark by itself comes first, so that the "private" in it is no word. */
const WORD = new RegExp(`(${MARK.source})|[${UNSPACED}]|${LETTERS}(?:(?:${MARK.source})+${LETTERS})*`, 'giu');

export function wordsOf(text: string, hidden: Range[]): Word[] {
  const ranges = hidden.toSorted((a, b) => a.start - b.start);
  const words: Word[] = [];
  let next = 0;
  for (const { 0: written, 1: mark, index: start } of text.matchAll(WORD)) {
    if (mark) continue;
    const end = start + written.length;
    while ((ranges[next]?.end ?? Number.POSITIVE_INFINITY) <= start) next++;
    words.push({ start, end, key: nameKey(written.replace(MARK, '')), isHidden: (ranges[next]?.start ?? end) < end });
  }
  return words;
}

/** How often each word stands in the open and in hiding, in a note's body and its properties. */
export function countWords(
  note: NoteTexts,
  hiddenIn: HiddenIn = hiddenRanges,
): { open: WordCounts; hidden: WordCounts } {
  const counts = { open: new Map<string, number>(), hidden: new Map<string, number>() };
  const inProperties = textsOf(note.properties).flatMap((text) => wordsOf(text, hiddenIn(text)));
  for (const { key, isHidden } of wordsOf(note.body, hiddenIn(note.body)).concat(inProperties)) {
    const tally = isHidden ? counts.hidden : counts.open;
    tally.set(key, (tally.get(key) ?? 0) + 1);
  }
  return counts;
}

export function hidesText({ outline, properties }: NoteTexts): boolean {
  return outline.hidden.length > 0 || textsOf(properties).some((text) => hiddenRanges(text).length > 0);
}

/** Whether one version of a few lines or of a value has more marks that hide text than another. */
export function hidesMore(text: string, other: string): boolean {
  return (text.match(MARK)?.length ?? 0) > (other.match(MARK)?.length ?? 0);
}
