import { type Hunk, hunksBetween, inOrder, type Pair } from './hunks.ts';
import { UNSPACED } from './tokens.ts';

const TERM = new RegExp(`[${UNSPACED}]|(?:(?![${UNSPACED}])[\\p{L}\\p{N}]){1,99}`, 'gu');
const CHECKBOX = /\[.\] /;
/** How far from its own place a part's edited self is looked for. */
const REACH = 12;
const ALIKE = 0.5;

function termsOf(text: string): Set<string> {
  return new Set(text.replace(CHECKBOX, '').toLowerCase().match(TERM));
}

function countShared(a: Set<string>, b: Set<string>): number {
  const [fewer, more] = a.size < b.size ? [a, b] : [b, a];
  let shared = 0;
  for (const term of fewer) if (more.has(term)) shared++;
  return shared;
}

/** Whether `changed` is an edit of `base`, rather than something else in its place. */
export function isEditOf(base: string, changed: string): boolean {
  const [before, after] = [termsOf(base), termsOf(changed)];
  return countShared(before, after) >= Math.min(before.size, after.size) * ALIKE;
}

/** Whether words that `whole` has and `part` lacks are in `rest`, so that it may have been cut in two. */
export function isCutInTwo(whole: string, part: string, rest: string): boolean {
  const kept = termsOf(part);
  const lost = new Set([...termsOf(whole)].filter((term) => !kept.has(term)));
  return countShared(lost, termsOf(rest)) > 0;
}

function tally(text: string): Map<string, number> {
  const counts = new Map<string, number>();
  for (const term of text.match(TERM) ?? []) counts.set(term, (counts.get(term) ?? 0) + 1);
  return counts;
}

/** Whether a merge has a word more often than the edits account for, as when one side moved what the other changed. */
export function repeatsWords(merged: string, sources: [base: string, first: string, second: string]): boolean {
  const tallies = sources.map(tally);
  return [...tally(merged)].some(([term, count]) => {
    const [base = 0, first = 0, second = 0] = tallies.map((counts) => counts.get(term));
    return count > Math.max(first, second, first + second - base);
  });
}

/** For each part, the one nearby among `others` that is most like it. A tie gives none. */
function closest(parts: Set<string>[], others: Set<string>[]): (number | undefined)[] {
  return parts.map((terms, index) => {
    const middle = Math.floor((index * others.length) / parts.length);
    const from = Math.max(0, middle - REACH);
    const scores = others
      .slice(from, middle + REACH + 1)
      .map((other) => (2 * countShared(terms, other)) / (terms.size + other.size || 1));
    const best = Math.max(ALIKE, ...scores);
    const at = scores.indexOf(best);
    return at >= 0 && at === scores.lastIndexOf(best) ? from + at : undefined;
  });
}

/**
 * Cuts a run of changed parts into the edits of single parts, and what was added, removed or replaced between them.
 * Words can pass from one part to the next, unless it `isRecord`. Such parts stay together.
 */
export function splitByLikeness(hunk: Hunk, base: string[], isRecord: (part: string) => boolean): Hunk[] {
  const { start, end, parts, side } = hunk;
  if (start === end || parts.length === 0 || end - start + parts.length === 2) return [hunk];
  const [before, after] = [base.slice(start, end).map(termsOf), parts.map(termsOf)];
  const backward = closest(after, before);
  const alike = inOrder(
    closest(before, after).flatMap((to, from): Pair[] =>
      to !== undefined && backward[to] === from ? [[from, to]] : [],
    ),
  );
  const [pairedBefore, pairedAfter] = [new Set(alike.map(([from]) => from)), new Set(alike.map(([, to]) => to))];
  const replaced = base.slice(start, end);
  const beside = (list: string[], at: number, paired: Set<number>): string =>
    [at - 1, at + 1].map((index) => (paired.has(index) ? '' : (list[index] ?? ''))).join(' ');
  const pairs = alike.filter(([from, to]) => {
    const [was, is] = [replaced[from] ?? '', parts[to] ?? ''];
    if (isRecord(was)) return true;
    const isSplit = isCutInTwo(was, is, beside(parts, to, pairedAfter));
    return !isSplit && !isCutInTwo(is, was, beside(replaced, from, pairedBefore));
  });
  const edits = pairs.map(([from, to]): Hunk => ({ start: from, end: from + 1, parts: parts.slice(to, to + 1), side }));
  return [...edits, ...hunksBetween(pairs, end - start, parts, side)].map((piece) => ({
    ...piece,
    start: start + piece.start,
    end: start + piece.end,
  }));
}
