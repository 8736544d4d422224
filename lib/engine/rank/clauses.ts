import type { Corpus, Postings } from './corpus.ts';
import type { Want } from './plan.ts';
import { FULL_WEIGHT } from './weights.ts';

/** One thing that a query asks for, with the postings of each of its terms. */
export interface Clause extends Want {
  postings: Postings[];
}

export function clausesOf(plan: Want[], corpus: Corpus): Clause[] {
  const clauses = plan.map((want) => ({
    ...want,
    postings: want.terms.map((term) => corpus.postings(term) as Postings),
  }));
  const words = clauses.filter(({ position }) => position !== undefined);
  if (words.length === 1) putExactFirst(words[0] as Clause);
  return clauses;
}

/** In a search for one word, the weakest note that has it stays above the strongest that has only a relative. */
function putExactFirst(clause: Clause): void {
  const { postings, shares } = clause;
  if (shares[0] !== 1 || shares.length === 1) return;
  const weakest = Array.from((postings[0] as Postings).weights).reduce((a, b) => Math.min(a, b));
  clause.shares = shares.map((share, at) => (at === 0 ? share : (share * weakest) / FULL_WEIGHT));
}

/** Where a note has the clause's best terms, and what share of the worth those earn. */
export function bestPlaces({ postings, shares }: Clause, note: number): { places: number[]; share: number } {
  let places: number[] = [];
  let share = 0;
  for (let at = 0; at < postings.length; at++) {
    const own = shares[at] as number;
    if (own < share) continue;
    const found = (postings[at] as Postings).placesIn(note);
    if (found.length === 0) continue;
    places = own > share ? found : places.concat(found).sort((a, b) => a - b);
    share = own;
  }
  return { places, share };
}
