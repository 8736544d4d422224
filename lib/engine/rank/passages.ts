import { bestPlaces, type Clause } from './clauses.ts';
import { FIRST_PASSAGE_ZONE, zoneOf } from './corpus.ts';

/** How well each part of a note answers, and how closely the note keeps the query's words together. */
export interface CloseReading {
  /** By zone, up to the last one that matches. */
  zoneScores: number[];
  /** The number of the best passage. */
  passage: number;
  passageScore: number;
  proximityScore: number;
}

const SATURATION = 0.5;
/** Neighbours in the query count as a pair when the note has at most this many more words between them. */
const PAIR_SLACK = 1;
/** Words that stand within about a sentence of each other count again, by this share. */
const WINDOW = 30;
const WINDOW_SHARE = 0.6;

function saturated(count: number): number {
  return count / (count + SATURATION);
}

export function readClosely(clauses: Clause[], note: number): CloseReading {
  const zoneScores: number[] = [];
  const worths: number[] = [];
  /** Each is a place and the number of the clause that it matches, in one number that sorts by place. */
  const matches: number[] = [];
  let proximityScore = 0;
  let previous: { position: number; worth: number; places: number[] } | undefined;
  for (let number = 0; number < clauses.length; number++) {
    const clause = clauses[number] as Clause;
    if (!clause.isReadClosely) continue;
    const { places, share } = bestPlaces(clause, note);
    const worth = share * clause.worth;
    addPerZone(zoneScores, places, worth);
    if (clause.position === undefined) continue;
    worths[number] = worth;
    if (!clause.isPlain) for (const place of places) matches.push(place * clauses.length + number);
    if (previous) {
      const distance = Math.abs(clause.position - previous.position);
      const pairs = countPairs(previous.places, places, distance + PAIR_SLACK);
      proximityScore += Math.min(worth, previous.worth) * saturated(pairs);
    }
    previous = { position: clause.position, worth, places };
  }
  addBestWindows(zoneScores, new Float64Array(matches).sort(), worths, clauses.length);
  let passage = 0;
  let passageScore = 0;
  for (let zone = FIRST_PASSAGE_ZONE; zone < zoneScores.length; zone++) {
    const score = zoneScores[zone] as number;
    if (score <= passageScore) continue;
    passage = zone - FIRST_PASSAGE_ZONE;
    passageScore = score;
  }
  return { zoneScores, passage, passageScore, proximityScore };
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

/** Adds to each zone the worth of the different clauses that its best window holds. */
function addBestWindows(zoneScores: number[], matches: Float64Array, worths: number[], clauseCount: number): void {
  const lastSeen: number[] = new Array(clauseCount).fill(-WINDOW);
  let zone = -1;
  let best = 0;
  for (let index = 0; index < matches.length; index++) {
    const match = matches[index] as number;
    const place = Math.floor(match / clauseCount);
    lastSeen[match % clauseCount] = place;
    if (zoneOf(place) !== zone) best = 0;
    zone = zoneOf(place);
    let worth = 0;
    for (let number = 0; number < clauseCount; number++)
      if (place - (lastSeen[number] as number) < WINDOW) worth += worths[number] as number;
    if (worth <= best) continue;
    (zoneScores[zone] as number) += WINDOW_SHARE * (worth - best);
    best = worth;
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
