import { compareText } from '../../base/fold.ts';
import { FIELDS, FIRST_PASSAGE_ZONE, placeOf, zoneOf } from '../../engine/rank/corpus.ts';
import { averageLengths, termWeight } from '../../engine/rank/weights.ts';
import { keyOf } from '../../engine/shards/format.ts';
import type { AnalysedFields } from '../../store/index/entry.ts';
import { ListWriter, type PackedTerm } from './list-writer.ts';
import { TermNumbers } from './term-numbers.ts';

/** Every occurrence as a pair of note and place, grouped by term: term `t` has those from `ends[t - 1]` to `ends[t]`. */
interface Occurrences {
  terms: string[];
  pairs: Uint32Array;
  ends: Uint32Array;
}

export function averagesOf(notes: AnalysedFields[]): Float64Array {
  return averageLengths(notes.keys(), (note, field) => notes[note]?.lengths[field] ?? 0);
}

/** The packed postings of every term, in the order of their keys, with the weights that the local index would give. */
export function* packedTerms(notes: AnalysedFields[]): Generator<PackedTerm> {
  const { terms, pairs, ends } = invert(notes);
  const averages = averagesOf(notes);
  const lengths = Uint32Array.from(notes.flatMap((note) => note.lengths));
  const counts = new Uint32Array(FIELDS.length);
  const keys = terms.map(keyOf);
  const writer = new ListWriter(notes.length);
  const packTerm = (term: number): PackedTerm => {
    const [start, end] = [term > 0 ? (ends[term - 1] as number) : 0, ends[term] as number];
    writer.start(noteCountOf(pairs, start, end), end - start);
    for (let at = start; at < end; ) {
      const note = pairs[2 * at] as number;
      writer.note(note);
      for (let previous = 0; at < end && pairs[2 * at] === note; at++) {
        const place = pairs[2 * at + 1] as number;
        (counts[Math.min(zoneOf(place), FIRST_PASSAGE_ZONE)] as number)++;
        writer.place(place, previous);
        previous = place;
      }
      writer.weight(termWeight(counts, lengths, note * FIELDS.length, averages));
      for (let field = 0; field < counts.length; field++) counts[field] = 0;
    }
    return writer.end(keys[term] as string);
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
