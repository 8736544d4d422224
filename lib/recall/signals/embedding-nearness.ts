import type { Collection } from '../../models/embeddings/collection.ts';
import type { Packed, VectorSet } from '../../models/embeddings/vectors.ts';
import type { NoteIndex } from '../../store/index/note-index.ts';
import { clamp } from './signal.ts';

export interface Match {
  note: number;
  passage: number;
  /** From 0, no nearer than chance allows, to 1. */
  strength: number;
}

const NEAREST_PASSAGES = 100;
const CROWD_SAMPLE = 256;
/** Fewer passages make no crowd to stand out from. */
const SMALLEST_CROWD = 5;
/** A few passages may agree by accident. */
const LEAST_SPREAD = 0.02;
/** The median distance from the median, times this, is the standard deviation of a normal distribution. */
const TO_DEVIATION = 1.4826;

function median(numbers: number[]): number {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1] as number;
}

/** Each model has its own range of cosines, so nearness is judged against the vault's other passages. */
function crowdOf(vectors: VectorSet, query: Packed, rows: number[]): { bar: number; spread: number } {
  const step = Math.ceil(rows.length / CROWD_SAMPLE);
  const sample = rows.filter((_, at) => at % step === 0).map((row) => vectors.similarity(query, row));
  const middle = median(sample);
  const spread = Math.max(LEAST_SPREAD, TO_DEVIATION * median(sample.map((value) => Math.abs(value - middle))));
  // The best of n unrelated passages lies up to about √(2 ln n) deviations out. One more is the margin.
  return { bar: middle + (Math.sqrt(2 * Math.log(rows.length)) + 1) * spread, spread };
}

/** The accepted notes that stand out from the crowd, each with its nearest passage. */
export function nearNotes(
  collection: Collection,
  index: NoteIndex,
  query: Packed,
  accept: (note: number) => boolean,
): Match[] {
  const { rows, vectors } = collection.cache;
  const crowd: number[] = [];
  // Notes with the same title and text share a row.
  const places = new Map<number, Omit<Match, 'strength'>[]>();
  for (const note of index.catalog.notes()) {
    const isAccepted = accept(note);
    for (const [passage, key] of (collection.keysOf(index, note) ?? []).entries()) {
      const row = rows.get(key);
      if (row === undefined) continue;
      crowd.push(row);
      if (isAccepted) places.set(row, [...(places.get(row) ?? []), { note, passage }]);
    }
  }
  if (crowd.length < SMALLEST_CROWD) return [];
  const { bar, spread } = crowdOf(vectors, query, crowd);
  const nearest = vectors.nearest(query, Int32Array.from(places.keys()), NEAREST_PASSAGES);
  // A best match that only just clears the bar stays weak.
  const range = Math.max(2 * spread, (nearest[0]?.similarity ?? 0) - bar);
  const matches = new Map<number, Match>();
  for (const { row, similarity } of nearest.filter((near) => near.similarity > bar)) {
    for (const place of places.get(row) ?? [])
      if (!matches.has(place.note)) matches.set(place.note, { ...place, strength: clamp((similarity - bar) / range) });
  }
  return [...matches.values()];
}
