import type { Clause } from './clauses.ts';
import type { Corpus, Postings } from './corpus.ts';
import { isCommon } from './plan.ts';
import { FULL_WEIGHT } from './weights.ts';

/** Scores are whole numbers here: an interpreter adds those without allocating, and their order does not matter. */
const SCALE = 1 << 14;

interface Tally {
  scores: Int32Array;
  /** The notes that have a score. */
  matches: number[];
}

/**
 * The `count` accepted notes that score best on their fields, in order.
 *
 * The lists of common words are the longest and add the least. Where those words together could not lift a note to the
 * leaders, they are looked up only for the notes that are near enough (the method is known as MaxScore).
 */
export function leadersOf(
  clauses: Clause[],
  corpus: Corpus,
  count: number,
  accept: (note: number) => boolean,
): number[] {
  const tally: Tally = { scores: new Int32Array(corpus.capacity), matches: [] };
  const isCostly = ({ postings }: Clause): boolean =>
    postings.length === 1 && isCommon((postings[0] as Postings).noteCount, corpus.noteCount);
  const spared = clauses.filter(isCostly).sort((a, b) => a.worth - b.worth);
  for (const clause of clauses) if (!spared.includes(clause)) addClause(tally, clause);
  while (spared.length > 0) {
    const least = tally.scores[best(tally, corpus, count, accept)[count - 1] ?? -1] ?? 0;
    const mostGain = spared.reduce((sum, clause) => sum + FULL_WEIGHT * factorOf(clause, 0), 0);
    if (mostGain < least) return best(withLookedUp(tally, spared, least - mostGain), corpus, count, accept);
    addClause(tally, spared.pop() as Clause);
  }
  return best(tally, corpus, count, accept);
}

function factorOf({ worth, shares }: Clause, at: number): number {
  return Math.ceil(SCALE * worth * (shares[at] as number));
}

/** A clause counts once per note, by its strongest term. */
function addClause({ scores, matches }: Tally, clause: Clause): void {
  const credits = clause.postings.length > 1 ? new Int32Array(scores.length) : undefined;
  clause.postings.forEach(({ notes, weights }, at) => {
    const factor = factorOf(clause, at);
    for (let index = 0; index < notes.length; index++) {
      const note = notes[index] as number;
      let gain = factor * (weights[index] as number);
      if (credits) {
        gain -= credits[note] as number;
        if (gain <= 0) continue;
        (credits[note] as number) += gain;
      }
      const score = scores[note] as number;
      if (score === 0) matches.push(note);
      scores[note] = score + gain;
    }
  });
}

/** The notes that have at least the score `needed`, with these clauses added. */
function withLookedUp({ scores, matches }: Tally, clauses: Clause[], needed: number): Tally {
  const near = matches.filter((note) => (scores[note] as number) >= needed);
  for (const clause of clauses) {
    const factor = factorOf(clause, 0);
    const postings = clause.postings[0] as Postings;
    for (const note of near) (scores[note] as number) += factor * postings.weightIn(note);
  }
  return { scores, matches: near };
}

/** Most notes fail the first comparison, and are never tested or sorted. */
function best({ scores, matches }: Tally, corpus: Corpus, count: number, accept: (note: number) => boolean): number[] {
  const order = (a: number, b: number): number => (scores[b] as number) - (scores[a] as number) || corpus.compare(a, b);
  let kept: number[] = [];
  let floor = 0;
  for (let index = 0; index < matches.length; index++) {
    const note = matches[index] as number;
    if ((scores[note] as number) < floor || !accept(note)) continue;
    kept.push(note);
    if (kept.length < 2 * count) continue;
    kept = kept.sort(order).slice(0, count);
    floor = scores[kept[count - 1] as number] as number;
  }
  return kept.sort(order).slice(0, count);
}
