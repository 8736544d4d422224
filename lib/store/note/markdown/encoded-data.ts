import { type Range, splice } from '../ranges.ts';
import { matchEnd } from './link-syntax.ts';

const BASE64 = '[A-Za-z\\d+/]';
/** Mail wraps base64 at 76 characters, PEM at 64 and Ruby at 60. */
const NARROWEST_LINE = 60;
/** Shorter ones may be what a note is about: an example of a data address, or a public key. */
const SHORTEST_ADDRESS = 100;
const SHORTEST_RUN = 1000;

const MEDIA_TYPE = '(?:[\\w.+-]{1,99}/[\\w.+-]{1,99})?(?:;[\\w.=+-]{1,99}){0,9}';
const ADDRESS_START = new RegExp(`\\bdata:${MEDIA_TYPE},`, 'g');
const IS_BASE64 = Array.from({ length: 128 }, (_, code) => new RegExp(BASE64).test(String.fromCharCode(code)));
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

/** Where the next line's worth of base64 starts. Reading each stretch from its end skips most of ordinary text. */
function nextRun(text: string, from: number): number | undefined {
  for (let start = from; start + NARROWEST_LINE <= text.length; ) {
    let at = start + NARROWEST_LINE - 1;
    while (at >= start && IS_BASE64[text.charCodeAt(at)]) at--;
    if (at < start) return start;
    start = at + 1;
  }
  return undefined;
}

function addressesIn(text: string): EncodedData[] {
  const found: EncodedData[] = [];
  for (const { 0: head, index: start } of text.includes('data:') ? text.matchAll(ADDRESS_START) : []) {
    if (start < (found.at(-1)?.end ?? 0)) continue;
    const from = start + head.length;
    const end = head.endsWith(';base64,') ? base64End(text, from) : (matchEnd(ESCAPED_TEXT, text, from) ?? from);
    if (end - start >= SHORTEST_ADDRESS) found.push({ start, end, isAddress: true });
  }
  return found;
}

function runsIn(text: string): EncodedData[] {
  const found: EncodedData[] = [];
  for (let start = nextRun(text, 0); start !== undefined; ) {
    const end = base64End(text, start);
    if (end - start >= SHORTEST_RUN) found.push({ start, end, isAddress: false });
    start = nextRun(text, end);
  }
  return found;
}

/** The `data:` addresses and the long runs of base64 in a text, in order and apart. */
export function findEncodedData(text: string): EncodedData[] {
  const addresses = addressesIn(text);
  // A sign that is neither base64 nor space keeps a run from reaching over an address.
  const others = splice(
    text,
    addresses.map((range) => ({ ...range, text: '.'.repeat(range.end - range.start) })),
  );
  return [...addresses, ...runsIn(others)].sort((a, b) => a.start - b.start);
}
