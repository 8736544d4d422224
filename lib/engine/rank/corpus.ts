/** Which terms an index has. That is enough to plan a query, before any postings are read. */
export interface Lexicon {
  /** The notes that count towards statistics. */
  noteCount: number;
  /** An index of format 1, which answers with exact terms alone, as it did when it was deployed. */
  isPlain?: boolean;
  /** How many of those notes have the term. Nothing if no note at all has it. */
  count(term: string): number | undefined;
  /** How many have it in the other indexes that are searched with this one. */
  countElsewhere?(term: string): number;
  termsStartingWith(prefix: string): string[];
  /** These two give only words, and perhaps some that no note has any more. See `vocabulary.ts`. */
  wordsStartingWith(prefix: string): string[];
  vocabulary(): string;
}

/** What the scorer needs from an index. The local FTS4 table and the published shards both provide it. */
export interface Corpus extends Lexicon {
  /** One more than the highest note number. */
  capacity: number;
  postings(term: string): Postings | undefined;
  /** Orders notes by path, to break ties the same way everywhere. */
  compare(a: number, b: number): number;
}

/** Where one term occurs. */
export interface Postings {
  /** Note numbers, ascending. */
  notes: ArrayLike<number>;
  /** For each of those notes, the term's weight in it (see `termWeight`). */
  weights: ArrayLike<number>;
  /** How many of those notes count towards statistics. */
  noteCount: number;
  /** 0 for a note that lacks the term. */
  weightIn(note: number): number;
  /** The term's places in the note, ascending. Decoded on demand, since only the best notes need them. */
  placesIn(note: number): number[];
}

export const FIELDS = ['title', 'aliases', 'headings', 'tags', 'path', 'properties', 'body'] as const;
export type Field = (typeof FIELDS)[number];

/** A place is `zone * ZONE_SIZE + offset`. Each field is a zone, except the body, which has one per passage. */
export const ZONE_BITS = 11;
export const ZONE_SIZE: number = 1 << ZONE_BITS;
export const FIRST_PASSAGE_ZONE: number = FIELDS.indexOf('body');

export function placeOf(zone: number, offset: number): number {
  return zone * ZONE_SIZE + Math.min(offset, ZONE_SIZE - 1);
}

export function zoneOf(place: number): number {
  return place >> ZONE_BITS;
}

/** The position of `note` among these, or -1. */
export function indexOfNote(notes: ArrayLike<number>, note: number): number {
  let low = 0;
  let high = notes.length - 1;
  while (low <= high) {
    const middle = (low + high) >>> 1;
    const found = notes[middle] as number;
    if (found === note) return middle;
    if (found < note) low = middle + 1;
    else high = middle - 1;
  }
  return -1;
}

/** Postings from their two lists, and a function that gives the places in the note at an index. */
export function postingsOf(
  { notes, weights, noteCount }: Pick<Postings, 'notes' | 'weights' | 'noteCount'>,
  placesAt: (index: number) => number[],
): Postings {
  return {
    notes,
    weights,
    noteCount,
    weightIn(note) {
      const index = indexOfNote(notes, note);
      return index < 0 ? 0 : (weights[index] as number);
    },
    placesIn(note) {
      const index = indexOfNote(notes, note);
      return index < 0 ? [] : placesAt(index);
    },
  };
}

export function placesIn(postings: Postings | undefined, note: number): number[] {
  return postings?.placesIn(note) ?? [];
}
