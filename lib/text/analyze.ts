import { type Token, tokensOfChunk } from './tokens.ts';

interface Chunk {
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

const CHUNK = /[\w+#.'\u00a1-\u2000\u2010-\u2013\u2019\u2030-\u2fff\u3005-\uff00\uff10-\uffff-]+/g;
const MAX_REMEMBERED_CHUNKS = 200_000;
const MAX_REMEMBERED_LENGTH = 48;
const remembered = new Map<string, Chunk>();

// Text repeats its words, so the costly work (folding, splitting, stemming) is done once per distinct chunk.
function chunkOf(text: string): Chunk {
  const known = remembered.get(text);
  if (known) return known;
  // A substring keeps the whole note that it was cut from alive; this makes a copy.
  const copy = ` ${text}`.slice(1);
  const tokens = tokensOfChunk(copy);
  const words = tokens.filter(({ role }) => role === 'word');
  const extras = tokens.filter(({ role }) => role !== 'word');
  const chunk = { tokens, words: spaced(words), extras: spaced(extras), wordCount: words.length };
  if (remembered.size >= MAX_REMEMBERED_CHUNKS) remembered.clear();
  if (text.length <= MAX_REMEMBERED_LENGTH) remembered.set(copy, chunk);
  return chunk;
}

function spaced(tokens: Token[]): string {
  return [...tokens.map(({ term }) => term), ''].join(' ');
}

export function analyze(text: string): Analysis {
  let words = '';
  let extras = '';
  let termCount = 0;
  let wordCount = 0;
  for (const match of text.match(CHUNK) ?? []) {
    const chunk = chunkOf(match);
    words += chunk.words;
    extras += chunk.extras;
    termCount += chunk.tokens.length;
    wordCount += chunk.wordCount;
  }
  return { terms: words + extras, termCount, wordCount };
}

/** The tokens of `text` with their offsets in it; with `wanted`, only those whose term it holds. */
export function tokenize(text: string, wanted?: { has(term: string): boolean }): Token[] {
  const tokens: Token[] = [];
  let offset = 0;
  for (const match of text.match(CHUNK) ?? []) {
    offset = text.indexOf(match, offset);
    for (const token of chunkOf(match).tokens) {
      if (wanted && !wanted.has(token.term)) continue;
      tokens.push({ ...token, start: offset + token.start, end: offset + token.end });
    }
    offset += match.length;
  }
  return tokens;
}

/** The distinct terms that tell what a text is about. */
export function topicTerms(text: string): Set<string> {
  const terms = new Set<string>();
  for (const match of text.match(CHUNK) ?? []) {
    for (const { term, role, stop } of chunkOf(match).tokens) {
      if (role === 'word' && !stop) terms.add(term);
    }
  }
  return terms;
}

/** The share of their terms that two texts have in common, from 0 to 1. */
export function overlap(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  let shared = 0;
  for (const term of a) if (b.has(term)) shared++;
  return shared === 0 ? 0 : shared / (a.size + b.size - shared);
}
