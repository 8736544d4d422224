import { fold } from '../../base/fold.ts';
import { stem } from './stem.ts';
import { STOP_WORDS } from './stop-words.ts';

/**
 * `word`: a step in the running text, as phrases see it.
 * `form`: a compound exactly as typed (`user_id`, `c++`).
 * `part`: a piece of a word (`user` in `getUserById`, one Chinese character).
 */
export type TermRole = 'word' | 'form' | 'part';

export interface Token {
  term: string;
  role: TermRole;
  stop: boolean;
  start: number;
  end: number;
}

// Scripts that put no spaces between words (Korean joins its particles) are indexed as overlapping pairs.
const UNSPACED = '\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Hangul}\\p{sc=Thai}\\p{sc=Lao}\\p{sc=Khmer}ーｰﾞﾟ';
const MAX_TERM_LENGTH = 80;

interface Patterns {
  unit: RegExp;
  word: RegExp;
  camelPart: RegExp;
}

function unitPattern(letter: string): string {
  return `(?:--|_+)?${letter}+(?:(?:[-.'’]|_+)${letter}+)*(?:\\+\\+|#(?!${letter})|_+)?`;
}

const ASCII: Patterns = {
  unit: new RegExp(unitPattern('[A-Za-z0-9]'), 'g'),
  word: /[A-Za-z0-9]+(?:'[A-Za-z]+)*/g,
  camelPart: /[A-Z]{2,}s?(?![a-z])|[A-Z]?[a-z]+|[A-Z]|\d+/g,
};

let unicode: Patterns | undefined;

// Compiling Unicode classes takes milliseconds, which a short process with English text need not pay.
function patternsFor(chunk: string): Patterns {
  if (/^[!-~]*$/.test(chunk)) return ASCII;
  unicode ??= {
    unit: new RegExp(
      `([${UNSPACED}][${UNSPACED}\\p{M}]*)|(\\p{Emoji_Presentation})|${unitPattern(`(?:(?![${UNSPACED}])[\\p{L}\\p{N}\\p{M}])`)}`,
      'gu',
    ),
    word: /[\p{L}\p{N}\p{M}]+(?:['’][\p{L}\p{M}]+)*/gu,
    camelPart: /\p{Lu}{2,}s?(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{M}]+|\p{Lu}|\d+/gu,
  };
  return unicode;
}

/**
 * The tokens of one run of text without spaces, as index format 1 has them. Deployed indexes and the checksums in a
 * vault's feedback depend on these, so a new rule goes into `tokens.ts`.
 */
export function basicTokens(chunk: string): Token[] {
  if (/^[A-Za-z][a-z]*\.?$/.test(chunk)) return [wordToken(chunk.replace('.', ''), 'word', 0)];
  const patterns = patternsFor(chunk);
  const tokens: Token[] = [];
  for (const { 0: unit, 1: unspaced, 2: emoji, index } of matchesIn(chunk, patterns.unit)) {
    if (unspaced) addPairs(tokens, unit, index);
    else if (emoji) tokens.push(token(emoji, 'word', index, emoji.length));
    else addCompound(tokens, unit, index, patterns);
  }
  return tokens.filter(({ term }) => term !== '');
}

/** As `matchAll`, which copies the expression on every call. */
function matchesIn(text: string, pattern: RegExp): RegExpExecArray[] {
  const matches: RegExpExecArray[] = [];
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) matches.push(match);
  return matches;
}

function token(term: string, role: TermRole, start: number, length: number, stop = false): Token {
  // Folding can produce spaces (from ligatures), and a space separates terms in the index.
  const whole = term.includes(' ') ? term.replaceAll(' ', '') : term;
  return { term: whole.slice(0, MAX_TERM_LENGTH), role, stop, start, end: start + length };
}

function wordToken(text: string, role: TermRole, start: number): Token {
  const folded = fold(text);
  const bare = /['’]/.test(folded) ? folded.replace(/^(?:[ldjmnstc]|qu)['’](?=..)|['’]s$|['’]/g, '') : folded;
  // Capitals make a name of a stop word: IT, US, WHO.
  const stop = STOP_WORDS.has(bare) && (text.length === 1 || text !== text.toUpperCase());
  return token(stem(bare), role, start, text.length, stop);
}

function addCompound(tokens: Token[], unit: string, start: number, patterns: Patterns): void {
  for (const { 0: word, index } of matchesIn(unit, patterns.word)) {
    tokens.push(wordToken(word, 'word', start + index));
    if (!/[a-z][A-Z]|[A-Z]{2}[a-z]{2}/.test(word)) continue;
    for (const part of matchesIn(word, patterns.camelPart)) {
      tokens.push(wordToken(part[0], 'part', start + index + part.index));
    }
  }
  for (const form of formsOf(fold(unit))) tokens.push(token(form, 'form', start, unit.length));
}

/** The spellings under which a compound is found: whole, without a flag's dashes or a version's `v`, and per member. */
function formsOf(unit: string): string[] {
  if (!/[-_.+#]/.test(unit)) return [];
  const whole = unit.replace(/^_(?!_)(.*)_$/, '$1');
  const forms = new Set([whole, whole.replace(/^--|^v(?=\d)/, ''), ...whole.split('.')]);
  return [...forms].filter((form) => /[-_.+#]/.test(form));
}

function addPairs(tokens: Token[], run: string, start: number): void {
  const characters = run.match(/\P{M}[\p{M}ﾞﾟ\u1160-\u11ff]*/gu) ?? [];
  let offset = start;
  characters.forEach((character, index) => {
    const next = characters[index + 1];
    if (next) tokens.push(token(fold(character + next), 'word', offset, character.length + next.length));
    if (characters.length === 1) tokens.push(token(fold(character), 'word', offset, character.length));
    else if (/\p{sc=Han}/u.test(character)) tokens.push(token(fold(character), 'part', offset, character.length));
    offset += character.length;
  });
}
