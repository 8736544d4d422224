import { plainQuery } from '../../engine/rank/query.ts';
import { rank } from '../../engine/rank/score.ts';
import { overlap, topicTerms } from '../../engine/text/analyze.ts';
import type { ClearedText, SeenNote } from '../../store/gate/cleared.ts';
import type { View } from '../../store/gate/view.ts';

export interface SimilarNote {
  path: string;
  title: string;
  /** The share of their words that the two have in common, from 0 to 1. */
  similarity: number;
}

export interface Neighbour {
  note: SeenNote;
  body: ClearedText;
  similarity: number;
}

const NEAR_DUPLICATE = 0.5;
const CANDIDATES = 8;
const LONGEST_QUERY = 4000;

/** What a note says. Its headings are left out, since notes made from one template share them. */
export function claimTerms(title: string, body: string): Set<string> {
  const terms = topicTerms(body.replace(/^#{1,6} .*/gm, ''));
  return terms.size > 0 ? terms : topicTerms(title);
}

/** The notes that say most nearly the same, most similar first. The ranker finds the few worth comparing. */
export function neighboursOf({ title, body }: { title: string; body: string }, view: View): Neighbour[] {
  const { index, canSee } = view;
  const accept = (number: number): boolean => index.catalog.isInUse(number) && canSee(index.note(number));
  const terms = claimTerms(title, body);
  const query = { ...plainQuery(`${title}\n${body}`.slice(0, LONGEST_QUERY)), isExact: true };
  return rank(query, index.corpus, { limit: CANDIDATES, accept })
    .ranked.map(({ note: number }) => {
      const note = view.note(number);
      const other = view.body(note);
      return { note, body: other, similarity: overlap(terms, claimTerms(note.title, other)) };
    })
    .sort((a, b) => b.similarity - a.similarity);
}

export function asSimilar(neighbours: Neighbour[], threshold: number = NEAR_DUPLICATE): SimilarNote[] {
  return neighbours
    .filter(({ similarity }) => similarity >= threshold)
    .slice(0, 3)
    .map(({ note: { path, title }, similarity }) => ({ path, title, similarity: Number(similarity.toFixed(2)) }));
}
