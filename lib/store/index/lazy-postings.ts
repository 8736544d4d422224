import { indexOfNote, type Postings } from '../../engine/rank/corpus.ts';

/** Postings whose weights take work. All of them are worked out only if the whole list is read. */
export function lazyPostings(
  notes: Uint32Array,
  noteCount: number,
  weightAt: (index: number) => number,
  placesAt: (index: number) => number[],
): Postings {
  let weights: Uint8Array | undefined;
  return {
    notes,
    noteCount,
    get weights() {
      weights ??= new Uint8Array(notes.length).map((_, index) => weightAt(index));
      return weights;
    },
    weightIn(note) {
      const index = indexOfNote(notes, note);
      return index < 0 ? 0 : (weights?.[index] ?? weightAt(index));
    },
    placesIn(note) {
      const index = indexOfNote(notes, note);
      return index < 0 ? [] : placesAt(index);
    },
  };
}
