import { type Token, tokensOfChunk } from './tokens.ts';

/** A run of text between spaces and plain punctuation. */
const CHUNK = /[\w+#.'\u0080-\uffff-]+/g;
const MAX_REMEMBERED_CHUNKS = 50_000;
const MAX_REMEMBERED_LENGTH = 48;
const remembered = new Map<string, Token[]>();

// Text repeats its words, so the costly work (folding, splitting, stemming) is done once per distinct chunk.
function tokensOf(chunk: string): Token[] {
  const known = remembered.get(chunk);
  if (known) return known;
  // A substring keeps the whole note that it was cut from alive; this makes a copy.
  const copy = ` ${chunk}`.slice(1);
  const tokens = tokensOfChunk(copy);
  if (remembered.size >= MAX_REMEMBERED_CHUNKS) remembered.clear();
  if (copy.length <= MAX_REMEMBERED_LENGTH) remembered.set(copy, tokens);
  return tokens;
}

/** The tokens of `text` with their offsets in it; with `wanted`, only those whose term it holds. */
export function tokenize(text: string, wanted?: { has(term: string): boolean }): Token[] {
  const tokens: Token[] = [];
  let offset = 0;
  for (const chunk of text.match(CHUNK) ?? []) {
    offset = text.indexOf(chunk, offset);
    for (const token of tokensOf(chunk)) {
      if (!wanted || wanted.has(token.term))
        tokens.push({ ...token, start: offset + token.start, end: offset + token.end });
    }
    offset += chunk.length;
  }
  return tokens;
}

/** The distinct terms that tell what a text is about. */
export function topicTerms(text: string): Set<string> {
  const terms = new Set<string>();
  for (const chunk of text.match(CHUNK) ?? []) {
    for (const { term, role, stop } of tokensOf(chunk)) if (role === 'word' && !stop) terms.add(term);
  }
  return terms;
}

/** The share of their terms that two texts have in common, from 0 to 1. */
export function overlap(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  let shared = 0;
  for (const term of a) if (b.has(term)) shared++;
  return shared === 0 ? 0 : shared / (a.size + b.size - shared);
}
