import { type Token, tokensOfChunk } from './tokens.ts';

/** A run of text between spaces and plain punctuation. */
const IN_CHUNK = /[\w+#.'\u0080-\uffff-]/;
const CHUNK = new RegExp(`${IN_CHUNK.source}+`, 'g');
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

function addTokens(tokens: Token[], chunk: string, offset: number): void {
  for (const { term, role, stop, start, end } of tokensOf(chunk))
    tokens.push({ term, role, stop, start: offset + start, end: offset + end });
}

/** The tokens of `text` with their offsets in it. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  let offset = 0;
  for (const chunk of text.match(CHUNK) ?? []) {
    offset = text.indexOf(chunk, offset);
    addTokens(tokens, chunk, offset);
    offset += chunk.length;
  }
  return tokens;
}

/** A function that finds the tokens with these terms. It analyses only the words that have a term's first letters. */
export function termFinder(terms: Iterable<string>): (text: string) => Token[] {
  const wanted = new Set(terms);
  // Stemming can change the last letter that it keeps.
  const starts = [...wanted].flatMap(
    (term) => /[a-z\d]+/.exec(term)?.[0].slice(0, Math.max(1, Math.min(4, term.length - 1))) ?? [],
  );
  const hint = new RegExp([...new Set(starts), "[\\u0080-\\uffff']"].join('|'), 'gi');
  return (text) => {
    const tokens: Token[] = [];
    for (let found = hint.exec(text); found; found = hint.exec(text)) {
      let start = found.index;
      let end = start + 1;
      while (IN_CHUNK.test(text.charAt(start - 1))) start--;
      while (IN_CHUNK.test(text.charAt(end))) end++;
      addTokens(tokens, text.slice(start, end), start);
      hint.lastIndex = end;
    }
    return tokens.filter(({ term }) => wanted.has(term));
  };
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
export function overlap<Term>(a: ReadonlySet<Term>, b: ReadonlySet<Term>): number {
  let shared = 0;
  for (const term of a) if (b.has(term)) shared++;
  return shared === 0 ? 0 : shared / (a.size + b.size - shared);
}
