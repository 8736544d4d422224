import type { Range } from '../note/ranges.ts';
import { isSecretValue, JUDGED_LENGTH } from './look-alikes.ts';
import { anyOf, lineBefore, matchAt } from './patterns.ts';

/** Emphasis, then a quote, which may be escaped or have a prefix as in Python's `b"`. */
const OPENING = /(\*\*|__)?(?:[bru]?\\?(["'`])\2{0,2}|[“‘「])?/y;
const INSIDE_QUOTES: Record<string, RegExp> = {
  '"': /(?:[^"\\\n]|\\.){0,2000}(?=")/y,
  '\\"': /[^"\n]{0,2000}(?=\\")/y,
  "'": /[^'\n]{0,2000}(?=')/y,
  '`': /[^`\n]{0,2000}(?=`)/y,
};

const SPACE_OR_WIDE_CHARACTER = '[\\s\\u2000-\\u2021\\u2027-\\uffff]';
const TAG = '</[a-z]{1,12}>|<br ?/?>';
/** As in `;Database=`, `&user=` and `,"port":`. */
const NEXT_SETTING = `[;&,]["']?(?:[A-Z]?[a-z]{2,20}[ _.-]?){1,3}(?:ID)?["']?[=:]|;[A-Z]{3,12}=`;
/** Ends a value only inside what an earlier character on the line opened. */
const CLOSER = '["\'`|&]|\\\\[n"]|;(?=[A-Za-z][\\w ]{1,30}=)';
/** After another setting, or after the name that a password has there, any name can start the next setting. */
const IN_CONNECTION_STRING = /(?:;[\w ]{1,40}|\bPwd|\bPassword)=$/;
const POSSIBLE_END = new RegExp(`${anyOf(SPACE_OR_WIDE_CHARACTER, TAG, NEXT_SETTING, '$')}|(${CLOSER})`, 'g');
const BRACKETS: Record<string, string> = { ')': '(', ']': '[', '}': '{', '>': '<' };

function isOpen(closer: string, before: string): boolean {
  if (closer === '|') return before.trimStart().startsWith('|');
  if (closer === ';') return IN_CONNECTION_STRING.test(before);
  if (closer === '&') return /[?&][\w.-]{1,40}=$/.test(before);
  const quote = closer.startsWith('\\') ? '"' : closer;
  // An apostrophe inside a word opens nothing.
  return before.replace(/[a-z]'[a-z]/g, '').split(quote).length % 2 === 0;
}

function endOfBare(text: string, start: number): number {
  const before = lineBefore(text, start);
  let stop = matchAt(POSSIBLE_END, text, start);
  while (stop?.[1] && !isOpen(stop[1], before)) stop = POSSIBLE_END.exec(text);
  let end = stop?.index ?? text.length;
  // The punctuation of the sentence or the code around the value is no part of it.
  while (end > start) {
    const last = text.charAt(end - 1);
    const opener = BRACKETS[last];
    if (text.endsWith('**', end) && before.includes('**')) end -= 2;
    else if ('.,;'.includes(last) || (opener && before.lastIndexOf(opener) > before.lastIndexOf(last))) end--;
    else break;
  }
  return end;
}

/** The value that begins at `offset`, without its quotes. */
export function valueAt(text: string, offset: number): Range {
  const [opening = '', , quote = ''] = matchAt(OPENING, text, offset) ?? [];
  const start = offset + opening.length;
  const inside = INSIDE_QUOTES[opening.includes('\\') ? `\\${quote}` : quote];
  const quoted = inside && matchAt(inside, text, start);
  return { start, end: quoted ? start + quoted[0].length : endOfBare(text, start) };
}

/** Whether the value in `range` is a secret. A quoted one may hold spaces, and is judged by its first word. */
export function holdsSecret(text: string, { start, end }: Range): boolean {
  const [word = ''] = text.slice(start, Math.min(end, start + JUDGED_LENGTH)).split(' ', 1);
  return isSecretValue(word);
}

/** A short value that is no secret is searched for labels in turn. With a long one, that would take quadratic time. */
export function isLong({ start, end }: Range): boolean {
  return end - start > JUDGED_LENGTH;
}
