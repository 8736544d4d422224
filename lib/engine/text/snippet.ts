import { lineAt, oneLine } from '../../base/strings.ts';
import { type Analyzer, termFinder } from './analyze.ts';
import type { Token } from './basic-tokens.ts';
import { plainText } from './plain.ts';

export interface Snippet {
  snippet: string;
  /** Start and end offsets, in `snippet`, of the words that matched. */
  highlights: [number, number][];
  /** How many lines into the passage the first match lies. */
  lineOffset: number;
}

const SNIPPET_LENGTH = 240;
const LEAD_IN = 60;
/** How far the end may move back to fall between words. */
const LONGEST_CUT_WORD = 30;

/** Gives the part of a passage that shows the most of the query. `weights` holds the worth of each query term. */
export function snippetMaker(weights: ReadonlyMap<string, number>, analyzer?: Analyzer): (passage: string) => Snippet {
  const find = termFinder(weights.keys(), analyzer);
  return (passage) => makeSnippet(passage, weights, find);
}

function makeSnippet(passage: string, weights: ReadonlyMap<string, number>, find: (text: string) => Token[]): Snippet {
  // A leading heading is blanked, not removed, so that line numbers hold.
  const text = plainText(passage.replace(/^\s*#{1,6} .*(?=\n\s*\S)/, (heading) => heading.replace(/.+/, '')));
  const anchor = bestAnchor(find(text), weights) ?? Math.max(0, text.search(/\S/));
  const start = startNear(text, anchor);
  const end = endNear(text, start + SNIPPET_LENGTH);
  const before = text.slice(0, start).trim() ? '…' : '';
  const after = text.slice(end).trim() ? '…' : '';
  const snippet = before + oneLine(text.slice(start, end)) + after;
  return { snippet, highlights: mergedRanges(find(snippet)), lineOffset: lineAt(text, anchor) - 1 };
}

function bestAnchor(matches: Token[], weights: ReadonlyMap<string, number>): number | undefined {
  let best: number | undefined;
  let bestWorth = 0;
  for (const [index, first] of matches.entries()) {
    const seen = new Set<string>();
    let worth = 0;
    for (let next = index; next < matches.length; next++) {
      const { term, end } = matches[next] as Token;
      if (end > first.start + SNIPPET_LENGTH - LEAD_IN) break;
      if (!seen.has(term)) worth += weights.get(term) ?? 0;
      seen.add(term);
    }
    if (worth > bestWorth) [best, bestWorth] = [first.start, worth];
  }
  return best;
}

/** Starts at the sentence that holds the anchor if that is near, else between words. */
function startNear(text: string, anchor: number): number {
  if (text.length <= SNIPPET_LENGTH || anchor <= LEAD_IN) return 0;
  const from = anchor - LEAD_IN;
  const leadIn = text.slice(from, anchor);
  const boundary = /.*(?:[.!?]\s|[。\n])/s.exec(leadIn) ?? /\S*\s/.exec(leadIn);
  return boundary ? from + boundary[0].length : onCharacter(text, from);
}

function endNear(text: string, limit: number): number {
  if (limit >= text.length) return text.length;
  const space = text.lastIndexOf(' ', limit);
  return space > limit - LONGEST_CUT_WORD ? space : onCharacter(text, limit);
}

function onCharacter(text: string, offset: number): number {
  return /[\udc00-\udfff]/.test(text.charAt(offset)) ? offset + 1 : offset;
}

function mergedRanges(tokens: Token[]): [number, number][] {
  const ranges: [number, number][] = [];
  for (const { start, end } of tokens.sort((a, b) => a.start - b.start)) {
    const last = ranges.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else ranges.push([start, end]);
  }
  return ranges;
}
