import { estimateTokens, sentencesOf } from './budget.ts';

/** Stands where text between two passages is left out. */
const GAP = '\n…\n';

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

/** The sentences around the one that has the most of the query, as many as fit into `tokens`. */
export function aroundBestSentence(text: string, worths: ReadonlyMap<string, number>, tokens: number): string {
  const sentences = sentencesOf(text);
  // A stem's start finds the sentence well enough, and analysing each would cost a new isolate milliseconds.
  const starts = [...worths].map(([term, worth]) => [term.length > 4 ? term.slice(0, -1) : term, worth] as const);
  const scores = sentences.map((sentence) => {
    const lower = sentence.toLowerCase();
    return starts.reduce((sum, [start, worth]) => sum + (lower.includes(start) ? worth : 0), 0);
  });
  let first = scores.indexOf(Math.max(...scores));
  let left = tokens;
  const takes = (at: number): boolean => {
    const cost = at in sentences ? estimateTokens(sentences[at] as string) : Number.POSITIVE_INFINITY;
    if (cost <= left) left -= cost;
    else return false;
    return true;
  };
  let end = first;
  while (takes(end)) end++;
  while (end > first && takes(first - 1)) first--;
  return sentences.slice(first, end).join('');
}
