import type { Clause } from './clauses.ts';
import { FIRST_PASSAGE_ZONE, placesIn, zoneOf } from './corpus.ts';

/** How well a note's single best passage answers, and how closely the note keeps the query's words together. */
export interface CloseReading {
  /** The number of the best passage. */
  passage: number;
  passageScore: number;
  proximityScore: number;
}

const SATURATION = 0.5;
/** Neighbours in the query count as a pair when the note has at most this many more words between them. */
const PAIR_SLACK = 1;

function saturated(count: number): number {
  return count / (count + SATURATION);
}

export function readClosely(clauses: Clause[], note: number): CloseReading {
  const zoneScores: number[] = [];
  let proximityScore = 0;
  let previous: { clause: Clause; places: number[] } | undefined;
  for (const clause of clauses) {
    const places = placesOfClause(clause, note);
    addPerZone(zoneScores, places, clause.worth);
    if (clause.position === undefined) continue;
    if (previous) {
      const distance = Math.abs(clause.position - (previous.clause.position ?? 0));
      const pairs = countPairs(previous.places, places, distance + PAIR_SLACK);
      proximityScore += Math.min(clause.worth, previous.clause.worth) * saturated(pairs);
    }
    previous = { clause, places };
  }
  let passage = 0;
  let passageScore = 0;
  for (let zone = FIRST_PASSAGE_ZONE; zone < zoneScores.length; zone++) {
    const score = zoneScores[zone] ?? 0;
    if (score > passageScore) [passage, passageScore] = [zone - FIRST_PASSAGE_ZONE, score];
  }
  return { passage, passageScore, proximityScore };
}

function placesOfClause({ postings }: Clause, note: number): number[] {
  if (postings.length === 1) return placesIn(postings[0], note);
  return postings.flatMap((list) => placesIn(list, note)).sort((a, b) => a - b);
}

function addPerZone(zoneScores: number[], places: number[], worth: number): void {
  let count = 0;
  for (let index = 0; index < places.length; index++) {
    const zone = zoneOf(places[index] as number);
    count++;
    if (index + 1 < places.length && zone === zoneOf(places[index + 1] as number)) continue;
    while (zoneScores.length <= zone) zoneScores.push(0);
    zoneScores[zone] = (zoneScores[zone] as number) + worth * saturated(count);
    count = 0;
  }
}

/** How many places in `second` follow a place in `first` within `reach` words. */
function countPairs(first: number[], second: number[], reach: number): number {
  let pairs = 0;
  let index = 0;
  for (const place of second) {
    while (index < first.length && (first[index] as number) < place - reach) index++;
    if (index < first.length && (first[index] as number) < place) pairs++;
  }
  return pairs;
}
