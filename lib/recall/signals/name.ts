import { FIELDS, placesIn, zoneOf } from '../../engine/rank/corpus.ts';
import { topicTerms } from '../../engine/text/analyze.ts';
import type { Signal } from './signal.ts';

const SHARE = 0.2;
const LAST_NAME_ZONE = FIELDS.indexOf('aliases');

/** A note whose whole title or alias is in the question is about it; one with a long title only touches on it. */
export const name: Signal = ({ leaders, clauses, view: { index } }) => {
  const isNamed = (note: number): boolean =>
    clauses.some(({ postings }) => zoneOf(placesIn(postings[0], note)[0] ?? 1e9) <= LAST_NAME_ZONE);
  const fitOf = (text: string): number => {
    const words = topicTerms(text);
    const worths = clauses.flatMap(({ terms, shares, worth }) => {
      const share = shares[terms.findIndex((term) => words.has(term))];
      return share === undefined ? [] : [share * worth];
    });
    const covered = worths.length / Math.max(1, words.size, worths.length);
    return worths.reduce((sum, worth) => sum + worth, 0) * covered ** 2;
  };
  return new Map(
    leaders
      .filter(({ note }) => isNamed(note))
      .map(({ note }) => {
        const { title, aliases } = index.note(note);
        return [note, SHARE * Math.max(...[title, ...aliases].map(fitOf))];
      }),
  );
};
