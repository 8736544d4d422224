/**
 * Cuts markdown into the parts that a merge takes whole. Intl.Segmenter would follow each machine's own dictionaries,
 * and two machines must get the same bytes.
 */

/** Scripts without spaces between their words. */
export const UNSPACED =
  '\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Thai}\\p{sc=Lao}\\p{sc=Khmer}\\p{sc=Myanmar}';

/** Bounded, so that openers which never close cannot make the time grow by the square. */
const UP_TO = '{0,2000}';
const enclosed = (open: string, close: string): string => `${open}(?:(?!${open})[^])${UP_TO}?${close}`;

const HIDDEN = [
  enclosed('<private\\s*>', '</private\\s*>'),
  enclosed('%%', '%%'),
  enclosed('<!--', '-->'),
  enclosed('\\{/\\*', '\\*/\\}'),
];
const CODE = ['``', '`'].map((ticks) => enclosed(ticks, ticks));
const MATH = [enclosed('\\$\\$', '\\$\\$'), `\\$(?!\\s)[^$\\n]${UP_TO}(?<!\\s)\\$(?!\\d)`];
const WIKILINK = enclosed('\\[\\[', '\\]\\]');
const BRACKETS = `\\[(?:[^[\\]]|\\[[^[\\]]${UP_TO}\\])${UP_TO}\\]`;
const DESTINATION = `\\((?:[^()]|\\([^()]${UP_TO}\\))${UP_TO}\\)`;
const TAG = `</?[a-z][^<>]${UP_TO}>`;
const ADDRESS = 'https?://[^\\s|<>、。，]*[^\\s|<>、。，.,;:!?]';
const SPACED_NUMBER = '(?<=\\d)[ \\u00a0\\u202f](?=\\d)';
const WHOLES = [...HIDDEN, ...CODE, ...MATH, WIKILINK, `${BRACKETS}(?:${DESTINATION})?`, TAG, SPACED_NUMBER, '\\\\\\S'];

const WIDE_STOPS = '。！？';
const STOPS = `.!?…؟।॥።։${WIDE_STOPS}`;
const PAUSES = ',;:،';
/** These part two words even with no space after them. */
const BREAKS = `|、，；：—${WIDE_STOPS}`;
const OPENERS = '<%`{$[\\\\';
const PLAIN = `[^\\s${UNSPACED}${STOPS}${PAUSES}${BREAKS}${OPENERS}]+`;
const INNER_MARK = `[.!?${PAUSES}](?=[\\p{L}\\p{N}[/])(?![${UNSPACED}])`;
const WORD = `(?:${[ADDRESS, ...WHOLES, PLAIN, INNER_MARK, `[${OPENERS}]`].join('|')})+`;
const HAN_NUMBER = '[〇零一二两三四五六七八九十百千万萬亿億]+';
const KATAKANA_WORD = '[\\p{sc=Katakana}ー]+';
/** With the marks that carry a quotation over to its next line. */
const SPACE = '\\s+(?:(?<=\\n *)> *)*';
const TOKEN = new RegExp([SPACE, WORD, HAN_NUMBER, KATAKANA_WORD, '[^]\\p{M}*'].join('|'), 'giu');

const STOP = new RegExp(`^[${STOPS}]$`);
const CLOSER = /^["'”’»)」』）*_]+$/;
const PUNCTUATION = new RegExp(`^[${STOPS}${PAUSES}${BREAKS}]$`);
const UNSPACED_LETTER = new RegExp(`^[${UNSPACED}]`, 'u');
export const ENDS_WITHOUT_SPACE = new RegExp(`[${WIDE_STOPS}][」』）”]?$`);
export const WHOLE_SENTENCE = new RegExp(`[${STOPS}]["'”’»)」』）*_]*\\s*$`);

const ITEM_MARK = '(?:[-*+]|\\d{1,9}[.)]) +';
/** What makes a line a list item, a task or a heading. */
const LINE_MARK = new RegExp(`^[ \\t>]*(?:${ITEM_MARK}(?:\\[.\\] +)?|#{1,6} +)`);
export const TASK = new RegExp(`^[ \\t>]*${ITEM_MARK}\\[.\\] `);
export const TABLE_ROW = /^[ \t>]*\|/;
const STANDS_ALONE = /^[ \t>]*(?:$|\||#{1,6} )/;

export function isSpace(token: string): boolean {
  return /^\s[\s>]*$/.test(token);
}

/** Words, spaces and punctuation. A link, a number, inline code, math or a hidden span is never cut. */
export function wordsOf(text: string): string[] {
  return text.match(TOKEN) ?? [];
}

/** How many words a token counts for, as a distance between two edits. */
export function weightOf(token: string): number {
  if (isSpace(token)) return 0;
  if (UNSPACED_LETTER.test(token)) return Math.min(1, token.length * (/^\p{sc=Han}/u.test(token) ? 0.5 : 0.25));
  return PUNCTUATION.test(token) || /[\p{L}\p{N}\p{S}]/u.test(token) ? 1 : 0;
}

/** Sentences and cells, each with the space after it. The mark of a list item or a heading counts as one. */
export function sentencesOf(text: string): string[] {
  const mark = LINE_MARK.exec(text)?.[0] ?? '';
  const sentences = [mark];
  let sentence = '';
  /** The mark that has ended it, if one has. */
  let stop: string | undefined;
  for (const word of wordsOf(text.slice(mark.length))) {
    const trails = isSpace(word) || STOP.test(word) || CLOSER.test(word);
    // After an abbreviation, the sentence goes on.
    const goesOn = stop === '.' && /^[\p{Ll}\d]/u.test(word);
    if (stop && !trails && !goesOn) {
      sentences.push(sentence);
      sentence = '';
    }
    sentence += word;
    if (STOP.test(word) || word === '|') stop = word;
    else if (!trails) stop = undefined;
  }
  return [...sentences, sentence].filter(Boolean);
}

/** What stands before, between and after the bars of a table row. */
export function cellsOf(row: string): string[] {
  const cells = [''];
  for (const word of wordsOf(row)) {
    if (word === '|') cells.push('');
    else cells[cells.length - 1] += word;
  }
  return cells;
}

/** Paragraphs, list items, headings, table rows and blank lines, each with its line end. */
export function blocksOf(text: string): string[] {
  const blocks: string[] = [];
  let isOpen = false;
  for (const line of text.split('\n').slice(0, -1)) {
    const standsAlone = STANDS_ALONE.test(line);
    if (isOpen && !standsAlone && !LINE_MARK.test(line)) blocks[blocks.length - 1] += `${line}\n`;
    else blocks.push(`${line}\n`);
    isOpen = !standsAlone;
  }
  return blocks;
}
