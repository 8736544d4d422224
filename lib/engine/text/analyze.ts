import { basicTokens, type Token } from './basic-tokens.ts';
import { symbolTokens, tokensOfChunk } from './tokens.ts';

/** The rules by which text becomes terms. An index is searched with those that built it. */
export interface Analyzer {
  ofChunk(chunk: string): Token[];
  symbols(text: string): Token[];
}

/** A run of text between spaces and plain punctuation. */
const IN_CHUNK = /[\w+#.'\u0080-\uffff-]/;
const CHUNK = new RegExp(`${IN_CHUNK.source}+`, 'g');
const MAX_REMEMBERED_CHUNKS = 50_000;
const MAX_REMEMBERED_LENGTH = 48;

// Text repeats its words, so the costly work (folding, splitting, stemming) is done once per distinct chunk.
function remembering(analyse: Analyzer['ofChunk']): Analyzer['ofChunk'] {
  const remembered = new Map<string, Token[]>();
  return (chunk) => {
    const known = remembered.get(chunk);
    if (known) return known;
    // A substring keeps the whole note that it was cut from alive; this makes a copy.
    const copy = ` ${chunk}`.slice(1);
    const tokens = analyse(copy);
    if (remembered.size >= MAX_REMEMBERED_CHUNKS) remembered.clear();
    if (copy.length <= MAX_REMEMBERED_LENGTH) remembered.set(copy, tokens);
    return tokens;
  };
}

export const ANALYZER: Analyzer = { ofChunk: remembering(tokensOfChunk), symbols: symbolTokens };
/** For indexes of format 1, and for the checksums of words that a vault stores. */
export const FIRST_ANALYZER: Analyzer = { ofChunk: remembering(basicTokens), symbols: () => [] };

function addTokens(tokens: Token[], ofChunk: Token[], offset: number): void {
  for (const { term, role, stop, start, end } of ofChunk)
    tokens.push({ term, role, stop, start: offset + start, end: offset + end });
}

/** The tokens of `text` with their offsets in it. Symbols come last. */
export function tokenize(text: string, analyzer: Analyzer = ANALYZER): Token[] {
  const tokens: Token[] = [];
  let offset = 0;
  for (const chunk of text.match(CHUNK) ?? []) {
    offset = text.indexOf(chunk, offset);
    addTokens(tokens, analyzer.ofChunk(chunk), offset);
    offset += chunk.length;
  }
  return tokens.concat(analyzer.symbols(text));
}

/** A function that finds the tokens with these terms. It analyses only the words that have a term's first letters. */
export function termFinder(terms: Iterable<string>, analyzer: Analyzer = ANALYZER): (text: string) => Token[] {
  const wanted = new Set(terms);
  // Stemming can change the last letter that it keeps.
  const starts = [...wanted].flatMap(
    (term) => /[a-z\d]+/.exec(term)?.[0].slice(0, Math.max(1, Math.min(4, term.length - 1))) ?? [],
  );
  const hint = new RegExp([...new Set(starts), "[\\u0080-\\uffff']"].join('|'), 'gi');
  const wantsSymbols = [...wanted].some(isSymbol);
  return (text) => {
    const tokens: Token[] = [];
    for (let found = hint.exec(text); found; found = hint.exec(text)) {
      let start = found.index;
      let end = start + 1;
      while (IN_CHUNK.test(text.charAt(start - 1))) start--;
      while (IN_CHUNK.test(text.charAt(end))) end++;
      addTokens(tokens, analyzer.ofChunk(text.slice(start, end)), start);
      hint.lastIndex = end;
    }
    const all = wantsSymbols ? tokens.concat(analyzer.symbols(text)).sort((a, b) => a.start - b.start) : tokens;
    return all.filter(({ term }) => wanted.has(term));
  };
}

export function isSymbol(term: string): boolean {
  return !/[\w\u0080-\uffff]/.test(term);
}

/** The distinct terms that tell what a text is about. */
export function topicTerms(text: string, analyzer: Analyzer = ANALYZER): Set<string> {
  const terms = new Set<string>();
  for (const chunk of text.match(CHUNK) ?? []) {
    for (const { term, role, stop } of analyzer.ofChunk(chunk)) if (role === 'word' && !stop) terms.add(term);
  }
  return terms;
}

/** The share of their terms that two texts have in common, from 0 to 1. */
export function overlap<Term>(a: ReadonlySet<Term>, b: ReadonlySet<Term>): number {
  let shared = 0;
  for (const term of a) if (b.has(term)) shared++;
  return shared === 0 ? 0 : shared / (a.size + b.size - shared);
}
