import { compareText } from '../../base/fold.ts';
import { LruCache } from '../../base/lru-cache.ts';
import { type Corpus, FIELDS, FIRST_PASSAGE_ZONE, type Postings, placeOf } from '../../engine/rank/corpus.ts';
import { averageLengths, termWeight } from '../../engine/rank/weights.ts';
import type { Catalog } from './catalog.ts';
import type { Database } from './database.ts';
import { lazyPostings } from './lazy-postings.ts';
import { Segments, VarintReader } from './segments.ts';
import type { Vocabulary } from './vocabulary.ts';

// In an FTS4 position list, 0 ends the note, 1 announces a column, and any other value is a position delta plus 2.
const END_OF_NOTE = 0;
const NEXT_COLUMN = 1;
const [GONE, OUT_OF_USE, IN_USE] = [0, 1, 2];
const HOT_POSTINGS_BYTES = 32 * 1024 * 1024;

/** The FTS4 table as the scorer sees it. It describes one state of the index, and is replaced when a note changes. */
export class FtsCorpus implements Corpus {
  readonly noteCount: number;
  readonly capacity: number;
  private readonly catalog: Catalog;
  private readonly words: Vocabulary;
  private readonly segments: Segments;
  private readonly averages: Float64Array;
  private readonly standings: Uint8Array;
  private readonly hot = new LruCache<Postings | null>(HOT_POSTINGS_BYTES);

  constructor(database: Database, catalog: Catalog, words: Vocabulary) {
    this.words = words;
    this.catalog = catalog;
    this.capacity = catalog.capacity;
    this.segments = new Segments(database);
    const existing = catalog.notes();
    const counted = existing.filter((note) => catalog.isInUse(note));
    this.standings = new Uint8Array(catalog.capacity);
    for (const note of existing) this.standings[note] = catalog.isInUse(note) ? IN_USE : OUT_OF_USE;
    this.noteCount = counted.length;
    this.averages = averageLengths(counted, (note, field) => catalog.length(note, field));
  }

  compare(a: number, b: number): number {
    return compareText(this.catalog.path(a), this.catalog.path(b));
  }

  termsStartingWith(prefix: string): string[] {
    return this.segments.termsStartingWith(prefix);
  }

  wordsStartingWith(prefix: string): string[] {
    return this.words.startingWith(prefix);
  }

  vocabulary(): string {
    return this.words.text;
  }

  count(term: string): number | undefined {
    return this.postings(term)?.noteCount;
  }

  postings(term: string): Postings | undefined {
    const known = this.hot.get(term);
    if (known !== undefined) return known ?? undefined;
    const doclists = this.segments.doclists(term);
    // A copy, so that the cache does not keep whole leaves alive.
    const bytes = doclists.length === 1 ? (doclists[0] as Uint8Array).slice() : new Uint8Array(Buffer.concat(doclists));
    const postings = this.decode(
      bytes,
      doclists.map(({ length }) => length),
    );
    this.hot.set(term, postings ?? null, 500 + bytes.length + 9 * (postings?.notes.length ?? 0));
    return postings;
  }

  /** Finds where each note's positions start. Weights wait until they are asked for, as most of a common word's never are. */
  private decode(bytes: Uint8Array, doclistLengths: number[]): Postings | undefined {
    const { catalog, averages, standings } = this;
    const room = Math.min(this.capacity, Math.ceil(bytes.length / 3));
    const found = new Uint32Array(room);
    const starts = new Uint32Array(room);
    const reader = new VarintReader(bytes);
    let size = 0;
    let noteCount = 0;
    for (const length of doclistLengths) {
      const end = reader.offset + length;
      for (let note = 0; reader.offset < end; ) {
        note += reader.next();
        const start = reader.offset;
        // No other byte of a position list is zero.
        let last = start;
        while (bytes[last] !== END_OF_NOTE && last < end) last++;
        reader.offset = last + 1;
        if (standings[note] === GONE) continue;
        if (standings[note] === IN_USE) noteCount++;
        found[size] = note;
        starts[size++] = start;
      }
    }
    if (size === 0) return undefined;
    const notes = found.subarray(0, size);
    const counts = new Uint32Array(FIELDS.length);
    const weightAt = (index: number): number => {
      reader.offset = starts[index] as number;
      countPerField(reader, counts);
      return termWeight(counts, catalog.records, catalog.lengthsAt(notes[index] as number), averages);
    };
    const placesAt = (index: number): number[] =>
      readPlaces(new VarintReader(bytes, starts[index]), catalog.passageStarts(notes[index] as number));
    return lazyPostings(notes, noteCount, weightAt, placesAt);
  }
}

function countPerField(reader: VarintReader, counts: Uint32Array): void {
  for (let field = 0; field < counts.length; field++) counts[field] = 0;
  let field = 0;
  for (let value = reader.next(); value !== END_OF_NOTE; value = reader.next()) {
    if (value === NEXT_COLUMN) field = reader.next();
    else counts[field] = (counts[field] as number) + 1;
  }
}

function readPlaces(reader: VarintReader, passageStarts: Uint32Array): number[] {
  const places: number[] = [];
  let field = 0;
  let position = 0;
  let passage = 0;
  for (let value = reader.next(); value !== END_OF_NOTE; value = reader.next()) {
    if (value === NEXT_COLUMN) {
      field = reader.next();
      position = 0;
      continue;
    }
    position += value - 2;
    if (field < FIRST_PASSAGE_ZONE) {
      places.push(placeOf(field, position));
      continue;
    }
    while (passage + 1 < passageStarts.length && (passageStarts[passage + 1] as number) <= position) passage++;
    places.push(placeOf(FIRST_PASSAGE_ZONE + passage, position - (passageStarts[passage] as number)));
  }
  return places;
}
