import { fold } from '../../base/fold.ts';
import { arabicRoot, arabicStem, isArabic } from './arabic.ts';
import { basicTokens, type Token } from './basic-tokens.ts';
import { withoutUntyped, withStandardLetters } from './letters.ts';
import { QUESTION_WORDS } from './stop-words.ts';

/** An apostrophe that joins two words, as in `dell'energia` and `İstanbul'da`, and not one of `don't` or `Ada's`. */
const JOINING_APOSTROPHE = /['’](?!(?:[stdm]|ll|ve|re)(?![a-z\u00c0-\u024f]))/gi;
/** French elisions, which the basic rules drop. */
const ELIDED = /(?:^|[^a-z\u00c0-\u024f])(?:[ldjmnstc]|qu)$/i;
/** A flag or a dotted name: `-rf`, `.NET`. */
const MARKED_WORD = /^[-.][A-Za-z][A-Za-z\d]*/;
const KOREAN_WORD_START = /(?<![가-힣])[가-힣](?=[가-힣])/g;

/** The tokens of one run of text without spaces. */
export function tokensOfChunk(chunk: string): Token[] {
  const tokens = /^[!-~]*$/.test(chunk) ? basicTokens(splitAtApostrophes(chunk)) : tokensOfAnyScript(chunk);
  for (const token of tokens) {
    const typed = chunk.slice(token.start, token.end);
    const isName = typed.length > 1 && typed !== typed.toLowerCase() && typed === typed.toUpperCase();
    if (!isName && QUESTION_WORDS.has(fold(typed))) token.stop = true;
  }
  const marked = MARKED_WORD.exec(chunk)?.[0];
  if (marked) tokens.push({ term: marked.toLowerCase(), role: 'form', stop: false, start: 0, end: marked.length });
  return tokens;
}

function splitAtApostrophes(chunk: string): string {
  if (!chunk.includes("'") && !chunk.includes('’')) return chunk;
  return chunk.replace(JOINING_APOSTROPHE, (mark, at: number) =>
    ELIDED.test(chunk.slice(Math.max(0, at - 3), at)) ? mark : ',',
  );
}

function tokensOfAnyScript(chunk: string): Token[] {
  const [text, originalOffset] = withoutUntyped(splitAtApostrophes(withStandardLetters(chunk)));
  const tokens = basicTokens(text);
  // A Korean word of one syllable is written together with its particle.
  for (const { 0: term, index } of text.matchAll(KOREAN_WORD_START))
    tokens.push({ term, role: 'part', stop: false, start: index, end: index + 1 });
  for (const token of tokens.filter(({ term }) => isArabic(term))) {
    token.term = arabicStem(token.term);
    tokens.push({ ...token, term: arabicRoot(token.term), role: 'part' });
  }
  for (const token of tokens) {
    token.start = originalOffset(token.start);
    token.end = originalOffset(token.end - 1) + 1;
  }
  return tokens;
}

const SIGN = '[-?!=<>&|:+*%^~.@$#]';
const REST_WHEN_ALONE = `(?<=(?:^|[\\s\`'"(])..)${SIGN}{0,2}(?=$|[\\s\`'"),;])`;
const REST_BETWEEN_NAMES = `(?<=\\w..)${SIGN}{0,2}(?=[A-Za-z_])`;
/** Signs that stand alone, as `??` does, or between two names, as in `a?.b`. Seeking two signs first halves the time. */
const SYMBOL = new RegExp(`${SIGN}{2}(?:${REST_WHEN_ALONE}|${REST_BETWEEN_NAMES})`, 'g');
/** Markdown's own rules, heading marks and bold. */
const MARKUP = /^(?:#+|-{3,}|:-+:?|-+:|\*{3,})$/;

/** The operators in a text, each a term as it is written. */
export function symbolTokens(text: string): Token[] {
  const tokens: Token[] = [];
  for (let found = SYMBOL.exec(text); found; found = SYMBOL.exec(text)) {
    const { 0: term, index: start } = found;
    if (!MARKUP.test(term)) tokens.push({ term, role: 'form', stop: false, start, end: start + term.length });
  }
  return tokens;
}
