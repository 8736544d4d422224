import { plainQuery } from '../../engine/rank/query.ts';
import { rank } from '../../engine/rank/score.ts';
import { overlap, topicTerms } from '../../engine/text/analyze.ts';
import type { View } from '../../store/gate/view.ts';
import type { IndexedNote, NoteIndex } from '../../store/index/note-index.ts';
import { blank } from '../../store/note/ranges.ts';
import type { Store } from '../../store/store.ts';
import { fileText, type NoteReader } from './passage-text.ts';

export interface SimilarNote {
  path: string;
  title: string;
  /** The share of their words that the two have in common, from 0 to 1. */
  similarity: number;
}

export interface Neighbour {
  note: IndexedNote;
  /** Without comments and private spans. */
  body: string;
  similarity: number;
}

const NEAR_DUPLICATE = 0.5;
const CANDIDATES = 8;
const LONGEST_QUERY = 4000;

export function visibleBody(index: NoteIndex, read: NoteReader, number: number): string {
  const { bodyStart, hidden } = index.layout(number);
  return blank(fileText(read, index.catalog.path(number)).slice(bodyStart), hidden);
}

/** What a note says. Its headings are left out, since notes made from one template share them. */
export function claimTerms(title: string, body: string): Set<string> {
  const terms = topicTerms(body.replace(/^#{1,6} .*/gm, ''));
  return terms.size > 0 ? terms : topicTerms(title);
}

/** The notes that say most nearly the same, most similar first. The ranker finds the few worth comparing. */
export function neighboursOf(
  { title, body }: { title: string; body: string },
  { index, canSee }: View,
  store: Store,
): Neighbour[] {
  const accept = (number: number): boolean => index.catalog.isInUse(number) && canSee(index.note(number));
  const read: NoteReader = (path) => store.read(path);
  const terms = claimTerms(title, body);
  const query = plainQuery(`${title}\n${body}`.slice(0, LONGEST_QUERY));
  return rank(query, index.corpus, { limit: CANDIDATES, accept })
    .ranked.map(({ note: number }) => {
      const note = index.note(number);
      const other = visibleBody(index, read, number);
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
