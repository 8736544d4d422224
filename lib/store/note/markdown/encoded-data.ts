import type { Range } from '../ranges.ts';
import { matchEnd } from './link-syntax.ts';

const BASE64 = '[A-Za-z\\d+/]';
/** Mail wraps base64 at 76 characters, PEM at 64 and Ruby at 60. */
const NARROWEST_LINE = 60;
/** Shorter ones may be what a note is about: an example of a data address, or a public key. */
const SHORTEST_ADDRESS = 100;
const SHORTEST_RUN = 1000;

const MEDIA_TYPE = '(?:[\\w.+-]{1,99}/[\\w.+-]{1,99})?(?:;[\\w.=+-]{1,99}){0,9}';
const ADDRESS_START = `\\bdata:${MEDIA_TYPE},`;
const RUN_START = `(?<!${BASE64})${BASE64}{${NARROWEST_LINE}}`;
const START = new RegExp(`(${ADDRESS_START})|${RUN_START}`, 'g');
const RUN = new RegExp(`${BASE64}*={0,2}`, 'y');
const ESCAPED_TEXT = /[^\s()"<>]*/y;
const LINE_BREAK = /[ \t]*\n[\s>]{0,99}/y;
const HEXADECIMAL = /^[\da-f]+$/i;

export interface EncodedData extends Range {
  isAddress: boolean;
}

/** Where base64 ends, on however many lines. */
function base64End(text: string, start: number): number {
  let end = matchEnd(RUN, text, start) ?? start;
  // A list of checksums looks much the same, and people search for those.
  if (HEXADECIMAL.test(text.slice(start, Math.min(end, start + NARROWEST_LINE)))) return end;
  while (text[end - 1] !== '=') {
    const next = matchEnd(LINE_BREAK, text, end);
    if (next === undefined) break;
    const nextEnd = matchEnd(RUN, text, next) ?? next;
    if (nextEnd - next < NARROWEST_LINE) return text[nextEnd - 1] === '=' && nextEnd - next > 2 ? nextEnd : end;
    end = nextEnd;
  }
  return end;
}

/** The `data:` addresses and the long runs of base64 in a text, in order and apart. */
export function findEncodedData(text: string): EncodedData[] {
  const found: EncodedData[] = [];
  START.lastIndex = 0;
  for (let match = START.exec(text); match; match = START.exec(text)) {
    const { 1: head = '', index: start } = match;
    const isAddress = head !== '';
    const from = start + head.length;
    const end = isAddress && !head.endsWith(';base64,') ? matchEnd(ESCAPED_TEXT, text, from) : base64End(text, from);
    START.lastIndex = end ?? from;
    if (START.lastIndex - start >= (isAddress ? SHORTEST_ADDRESS : SHORTEST_RUN))
      found.push({ start, end: START.lastIndex, isAddress });
  }
  return found;
}
