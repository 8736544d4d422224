import { compareText } from '../../base/fold.ts';
import { FIELDS, FIRST_PASSAGE_ZONE, placeOf, zoneOf } from '../../engine/rank/corpus.ts';
import {
  BEFORE_BLOCK,
  BETWEEN_SLOTS,
  packNumber,
  packPlace,
  SLOTS_PER_BLOCK,
  WEIGHT_BASE,
} from '../../engine/rank/packing.ts';
import { isCommon } from '../../engine/rank/plan.ts';
import { averageLengths, termWeight } from '../../engine/rank/weights.ts';
import { keyOf } from '../../engine/shards/format.ts';
import type { AnalysedFields } from '../../store/index/entry.ts';
import { TermNumbers } from './term-numbers.ts';

export interface PackedTerm {
  key: string;
  /** How many notes have the term. */
  count: number;
  /** Together, its list. */
  notes: string;
  places: string;
}

/** Every occurrence as a pair of note and place, grouped by term: term `t` has those from `ends[t - 1]` to `ends[t]`. */
interface Occurrences {
  terms: string[];
  pairs: Uint32Array;
  ends: Uint32Array;
}

const BLOCK_CODE = BEFORE_BLOCK.charCodeAt(0);
const SLOT_CODE = BETWEEN_SLOTS.charCodeAt(0);

/** The packed postings of every term, in the order of their keys, with the weights that the local index would give these notes. */
export function* packedTerms(notes: AnalysedFields[]): Generator<PackedTerm> {
  const { terms, pairs, ends } = invert(notes);
  const averages = averageLengths(notes.keys(), (note, field) => notes[note]?.lengths[field] ?? 0);
  const counts = new Uint32Array(FIELDS.length);
  const commonest = ends.reduce((most, end, term) => Math.max(most, end - (ends[term - 1] ?? 0)), 0);
  const keys = terms.map(keyOf);
  const weights = Buffer.allocUnsafe(notes.length);
  // No packed number is longer than seven characters.
  const steps = Buffer.allocUnsafe(7 * notes.length);
  const places = Buffer.allocUnsafe(14 * commonest + notes.length);
  const packTerm = (term: number): PackedTerm => {
    const end = ends[term] as number;
    const count = noteCountOf(pairs, ends[term - 1] ?? 0, end);
    const isDense = isCommon(count, notes.length);
    if (isDense) weights.fill(WEIGHT_BASE);
    let slots = 0;
    let stepsLength = 0;
    let placesLength = 0;
    let previousNote = 0;
    for (let at = ends[term - 1] ?? 0; at < end; ) {
      const note = pairs[2 * at] as number;
      const slot = isDense ? note : slots;
      for (; slots <= slot; slots++) places[placesLength++] = slots % SLOTS_PER_BLOCK === 0 ? BLOCK_CODE : SLOT_CODE;
      for (let previous = 0; at < end && pairs[2 * at] === note; at++) {
        const place = pairs[2 * at + 1] as number;
        const field = Math.min(zoneOf(place), FIRST_PASSAGE_ZONE);
        counts[field] = (counts[field] as number) + 1;
        placesLength = packPlace(places, placesLength, place, previous);
        previous = place;
      }
      stepsLength = packNumber(steps, stepsLength, note - previousNote);
      weights[slot] = WEIGHT_BASE + termWeight(counts, (notes[note] as AnalysedFields).lengths, averages);
      previousNote = note;
      for (let field = 0; field < counts.length; field++) counts[field] = 0;
    }
    return {
      key: keys[term] as string,
      count,
      notes: isDense
        ? weights.toString('latin1')
        : weights.toString('latin1', 0, count) + steps.toString('latin1', 0, stepsLength),
      places: places.toString('latin1', 0, placesLength),
    };
  };
  for (const term of [...keys.keys()].sort((a, b) => compareText(keys[a] as string, keys[b] as string)))
    yield packTerm(term);
}

function noteCountOf(pairs: Uint32Array, start: number, end: number): number {
  let count = 1;
  for (let at = start + 1; at < end; at++) if (pairs[2 * at] !== pairs[2 * at - 2]) count++;
  return count;
}

/** A counting sort: one pass numbers and counts the terms, the next puts each occurrence in its term's range. */
function invert(notes: AnalysedFields[]): Occurrences {
  const numbers = new TermNumbers();
  // A term and its space take at least two bytes.
  const stream = new Uint32Array(notes.reduce((sum, { terms }) => sum + Math.ceil(terms.length / 2), 0));
  let total = 0;
  const record = (term: number): void => {
    stream[total++] = term;
  };
  const streamEnds = notes.map(({ terms, fieldEnds }) =>
    fieldEnds.map((end, field) => {
      numbers.each(terms, fieldEnds[field - 1] ?? 0, end, record);
      return total;
    }),
  );
  const cursors = new Uint32Array(numbers.terms.length + 1);
  for (let at = 0; at < total; at++) (cursors[(stream[at] as number) + 1] as number)++;
  for (let term = 1; term < cursors.length; term++) (cursors[term] as number) += cursors[term - 1] as number;
  const pairs = new Uint32Array(2 * total);
  let at = 0;
  notes.forEach(({ passageStarts }, note) => {
    const ends = streamEnds[note] as number[];
    const bodyStart = ends[FIRST_PASSAGE_ZONE - 1] as number;
    const zoneEnds = [
      ...ends.slice(0, FIRST_PASSAGE_ZONE),
      ...passageStarts.slice(1).map((start) => bodyStart + start),
      ends.at(-1) as number,
    ];
    zoneEnds.forEach((end, zone) => {
      for (const start = at; at < end; at++) {
        const slot = (cursors[stream[at] as number] as number)++;
        pairs[2 * slot] = note;
        pairs[2 * slot + 1] = placeOf(zone, at - start);
      }
    });
  });
  return { terms: numbers.terms, pairs, ends: cursors.subarray(0, -1) };
}
