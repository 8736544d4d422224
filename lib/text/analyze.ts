import { type Token, tokensOfChunk } from './tokens.ts';

/** A run of text between spaces and plain punctuation, with its analysis. */
interface Chunk {
  text: string;
  hash: number;
  tokens: Token[];
  /** The terms of each kind, each followed by a space. */
  words: string;
  extras: string;
  wordCount: number;
}

/** Text as the index stores it: its words in order, then its forms and parts, so that phrases see only words. */
export interface Analysis {
  /** Every term is followed by one space. */
  terms: string;
  termCount: number;
  wordCount: number;
}

const CHUNK_CHARACTER = /[\w+#.'\u00a1-\u2000\u2010-\u2013\u2019\u2030-\u2fff\u3005-\uff00\uff10-\uffff-]/;
const ASCII_IN_CHUNK = Uint8Array.from({ length: 128 }, (_, code) =>
  Number(CHUNK_CHARACTER.test(String.fromCharCode(code))),
);
const MAX_REMEMBERED_LENGTH = 48;
const SLOT_BITS = 17;
// Text repeats its words, so the costly work (folding, splitting, stemming) is remembered, one chunk per slot.
// A Map would need a substring for every word, which takes longer than all else here.
const remembered: (Chunk | undefined)[] = new Array(2 ** SLOT_BITS);

function eachChunk(text: string, visit: (chunk: Chunk, offset: number) => void): void {
  let start = 0;
  let hash = 0;
  for (let at = 0; at <= text.length; at++) {
    const code = at < text.length ? text.charCodeAt(at) : 0;
    if (code < 128 ? ASCII_IN_CHUNK[code] : CHUNK_CHARACTER.test(text.charAt(at))) {
      hash = Math.imul(hash ^ code, 0x9e3779b1);
      continue;
    }
    if (at > start) visit(chunkAt(text, start, at, hash >>> 2), start);
    start = at + 1;
    hash = 0;
  }
}

function chunkAt(source: string, start: number, end: number, hash: number): Chunk {
  const slot = hash >>> (30 - SLOT_BITS);
  const known = remembered[slot];
  if (known?.hash === hash && known.text.length === end - start && source.startsWith(known.text, start)) return known;
  // A substring keeps the whole note that it was cut from alive; this makes a copy.
  const text = ` ${source.slice(start, end)}`.slice(1);
  const chunk: Chunk = { text, hash, tokens: tokensOfChunk(text), words: '', extras: '', wordCount: 0 };
  const words = [];
  for (const { term, role } of chunk.tokens) {
    if (role === 'word') chunk.wordCount = words.push(term);
    else chunk.extras += `${term} `;
  }
  chunk.words = [...words, ''].join(' ');
  if (text.length <= MAX_REMEMBERED_LENGTH) remembered[slot] = chunk;
  return chunk;
}

export function analyze(text: string): Analysis {
  let words = '';
  let extras = '';
  let termCount = 0;
  let wordCount = 0;
  eachChunk(text, (chunk) => {
    words += chunk.words;
    extras += chunk.extras;
    termCount += chunk.tokens.length;
    wordCount += chunk.wordCount;
  });
  return { terms: words + extras, termCount, wordCount };
}

/** The tokens of `text` with their offsets in it; with `wanted`, only those whose term it holds. */
export function tokenize(text: string, wanted?: { has(term: string): boolean }): Token[] {
  const tokens: Token[] = [];
  eachChunk(text, (chunk, offset) => {
    for (const token of chunk.tokens) {
      if (!wanted || wanted.has(token.term))
        tokens.push({ ...token, start: offset + token.start, end: offset + token.end });
    }
  });
  return tokens;
}

/** The distinct terms that tell what a text is about. */
export function topicTerms(text: string): Set<string> {
  const terms = new Set<string>();
  eachChunk(text, ({ tokens }) => {
    for (const { term, role, stop } of tokens) if (role === 'word' && !stop) terms.add(term);
  });
  return terms;
}

/** The share of their terms that two texts have in common, from 0 to 1. */
export function overlap(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  let shared = 0;
  for (const term of a) if (b.has(term)) shared++;
  return shared === 0 ? 0 : shared / (a.size + b.size - shared);
}
