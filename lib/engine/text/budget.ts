const OTHER_PIECE = /[A-Z]{2}(?![a-z])|\d{1,3}| (?=\d)|[!-/:-@[-`{-~]{1,2}| {2,8}|[\u0080-\u07ff]{1,2}|\S/;
const piecesWith = (word: RegExp): RegExp => new RegExp(`${word.source}|${OTHER_PIECE.source}`, 'g');
/** A capital may start a name, which tokenizers cut smaller than a word. */
const ENGLISH_PIECE = piecesWith(/[A-Z][a-z]{1,4}|[a-z]{1,8}/);
const ENGLISH_PIECE_OF_FORMAT_1 = piecesWith(/[A-Z][a-z]{1,7}|[a-z]{1,8}/);
/** Tokenizers know few whole words of other languages in Latin letters, which accents give away. */
const FOREIGN_PIECE = piecesWith(/[A-Z][a-z]{1,3}|[a-z]{1,4}/);
const ACCENT = /[\u00c0-\u024f]/;
/** Hashes, ids and base64, which have no words in them. */
const RANDOM = /\b(?:[a-z\d+/]{20,100}=|(?=[a-z]*\d)(?=\d*[a-z])[a-z\d]{8,}|[a-z]{24,})/gi;
const TOKENS_PER_RANDOM_CHARACTER = 0.8;
/** Most emoji take a token more than their two code units. */
const ASTRAL = /[\ud800-\udbff]/g;

function tokensInLine(line: string, english: RegExp): number {
  let tokens = line.match(ASTRAL)?.length ?? 0;
  const words = line.replace(RANDOM, (run) => {
    tokens += Math.ceil(run.length * TOKENS_PER_RANDOM_CHARACTER);
    return '';
  });
  return tokens + (words.match(ACCENT.test(line) ? FOREIGN_PIECE : english)?.length ?? 0);
}

/**
 * Tokens without a tokenizer, on the high side, so that text within a budget here is within it for a model too.
 * Each line is judged alone, so lines together never count for more than they do apart.
 */
export function estimateTokens(text: string): number {
  return tokenCounter()(text);
}

/** The same estimate, for a caller that counts the same lines again and again. An old index keeps its old counts. */
export function tokenCounter(isFirstFormat = false): (text: string) => number {
  const known = new Map<string, number>();
  const english = isFirstFormat ? ENGLISH_PIECE_OF_FORMAT_1 : ENGLISH_PIECE;
  return (text) => {
    const lines = text.split('\n');
    let tokens = lines.length - 1;
    for (const line of lines) {
      const count = known.get(line) ?? tokensInLine(line, english);
      known.set(line, count);
      tokens += count;
    }
    return Math.max(tokens, Math.ceil(text.length / 4));
  };
}

/** Sentences, list items and lines, each with the space that follows it. A code block is one piece. */
export function sentencesOf(text: string): string[] {
  return (
    text.match(
      /(?:^ *```[\s\S]*?^ *``` *$|\S.*?(?:(?<!\b(?:e\.g|i\.e|vs|etc|Dr|Mrs?|Ms|\w))[.!?]["')]*(?= )|[。！？]|$))\s*/gm,
    ) ?? []
  );
}

/** Another's text as a block quote, so that no line of it can pass for a heading or a source of the frame around it. */
export function quoted(text: string): string {
  return text
    .trim()
    .replace(/(?:[ \t]*\n)+/g, '\n')
    .replace(/^/gm, '> ');
}
