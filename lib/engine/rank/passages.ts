import { bestPlaces, type Clause } from './clauses.ts';
import { FIRST_PASSAGE_ZONE, ZONE_BITS } from './corpus.ts';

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
/** A window's worth is kept as a whole number, which adds and subtracts exactly. */
const WORTH_SCALE = 1024;
/** A plan has at most 32 clauses. */
const CLAUSE_BITS = 5;
const CLAUSE_MASK = (1 << CLAUSE_BITS) - 1;
const LAST_PLACE = 1 << (31 - CLAUSE_BITS);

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
  for (const clause of clauses) {
    if (!clause.isReadClosely) continue;
    const { places, share } = bestPlaces(clause, note);
    const worth = share * clause.worth;
    addPerZone(zoneScores, places, worth);
    if (clause.position === undefined) continue;
    const marker = worths.push(Math.round(WORTH_SCALE * worth)) - 1;
    for (let at = 0; at < places.length && !clause.isPlain && (places[at] as number) < LAST_PLACE; at++)
      matches.push(((places[at] as number) << CLAUSE_BITS) | marker);
    if (previous) {
      const distance = Math.abs(clause.position - previous.position);
      const pairs = countPairs(previous.places, places, distance + PAIR_SLACK);
      proximityScore += Math.min(worth, previous.worth) * saturated(pairs);
    }
    previous = { position: clause.position, worth, places };
  }
  addBestWindows(zoneScores, new Uint32Array(matches).sort(), worths);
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
  for (let index = 0; index < places.length; ) {
    const first = index;
    const zone = (places[index] as number) >> ZONE_BITS;
    const end = (zone + 1) << ZONE_BITS;
    do index++;
    while (index < places.length && (places[index] as number) < end);
    while (zoneScores.length <= zone) zoneScores.push(0);
    (zoneScores[zone] as number) += worth * saturated(index - first);
  }
}

/** Adds to each zone the worth of the different clauses that its best window holds. */
function addBestWindows(zoneScores: number[], matches: Uint32Array, worths: number[]): void {
  const counts = new Uint16Array(worths.length);
  let worth = 0;
  let best = 0;
  for (let first = 0, last = 0, bestZone = -1; last < matches.length; last++) {
    const match = matches[last] as number;
    for (; match - (matches[first] as number) >= WINDOW << CLAUSE_BITS; first++) {
      const leaving = (matches[first] as number) & CLAUSE_MASK;
      if (--(counts[leaving] as number) === 0) worth -= worths[leaving] as number;
    }
    if ((counts[match & CLAUSE_MASK] as number)++ === 0) worth += worths[match & CLAUSE_MASK] as number;
    const zone = match >>> (CLAUSE_BITS + ZONE_BITS);
    if (zone !== bestZone) best = 0;
    bestZone = zone;
    if (worth <= best) continue;
    (zoneScores[zone] as number) += (WINDOW_SHARE * (worth - best)) / WORTH_SCALE;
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
