import { shorten } from '../../base/strings.ts';
import { estimateTokens, sentencesOf } from './budget.ts';

/** Stands where text between two passages is left out. */
const GAP = '\n…\n';

const DEEPEST_INDENT = 24;
const LEAD_IN = 20;
const SHRINKING = 0.8;

/** A passage of a note, or with `isCut` some sentences of one. */
export interface Part {
  passage: number;
  text: string;
  isCut?: boolean;
}

/** One text from the parts of a note, in reading order. Neighbours run on, as they do in the note. */
export function inReadingOrder(parts: Part[]): string {
  const ordered = parts.toSorted((a, b) => a.passage - b.passage);
  const pieces = ordered.map(({ passage, text, isCut }, at) => {
    const before = ordered[at - 1];
    const runsOn = !before || (before.passage === passage - 1 && !before.isCut && !isCut);
    return runsOn ? text : GAP + text.trimStart();
  });
  return pieces.join('');
}

/** A stem's start finds its word well enough, and analysing each sentence would cost a new isolate milliseconds. */
export function hintOf(term: string): string {
  return term.length > 4 ? term.slice(0, -1) : term;
}

function indexOfBest(sentences: string[], worths: ReadonlyMap<string, number>): number {
  const hints = [...worths].map(([term, worth]) => ({ hint: hintOf(term), worth }));
  const scores = sentences.map((sentence) => {
    const lower = sentence.toLowerCase();
    return lower.startsWith('#')
      ? -1
      : hints.reduce((sum, { hint, worth }) => sum + (lower.includes(hint) ? worth : 0), 0);
  });
  return scores.indexOf(Math.max(...scores));
}

/** The sentence that has the most of the query. */
export function bestSentence(text: string, worths: ReadonlyMap<string, number>): string {
  const sentences = sentencesOf(text);
  return sentences[indexOfBest(sentences, worths)] ?? '';
}

/** That sentence and those around it, as many as fit into `tokens`. */
export function aroundBestSentence(text: string, worths: ReadonlyMap<string, number>, tokens: number): string {
  const sentences = sentencesOf(text);
  let left = tokens;
  const takes = (sentence: string | undefined): boolean => {
    const cost = sentence === undefined ? Number.POSITIVE_INFINITY : estimateTokens(sentence);
    if (cost > left) return false;
    left -= cost;
    return true;
  };
  let first = indexOfBest(sentences, worths);
  let end = first;
  while (takes(sentences[end])) end++;
  while (end > first && takes(sentences[first - 1])) first--;
  return sentences.slice(first, end).join('') || partOfSentence(sentences[first] ?? '', worths, tokens);
}

/** For a sentence that is too long alone, as in a script without full stops: from just before its first match on. */
function partOfSentence(sentence: string, worths: ReadonlyMap<string, number>, tokens: number): string {
  const lower = sentence.toLowerCase();
  const match = [...worths.keys()].map((term) => lower.indexOf(hintOf(term))).find((at) => at >= 0) ?? 0;
  const start = Math.max(0, sentence.lastIndexOf(' ', match - LEAD_IN), match - 2 * LEAD_IN);
  let part = (start > 0 ? '…' : '') + sentence.slice(start).replace(/^[\udc00-\udfff]/, '');
  while (part.length > 1 && estimateTokens(part) > tokens) part = shorten(part, Math.floor(part.length * SHRINKING));
  return part;
}

/** Hidden text is blanked where it stood, and must not show its length or use up a budget. Indents stay. */
export function withoutBlanks(text: string): string {
  return text
    .replace(/[ \t]+/g, (blanks, at: number) =>
      blanks.length <= DEEPEST_INDENT && (text[at - 1] ?? '\n') === '\n' ? blanks : ' ',
    )
    .replace(/\n(?:[ \t]*\n)+/g, '\n\n');
}
