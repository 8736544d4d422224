const BINS = 63;
const ROWS = 3;
const EMPTY = 0xffffffff;
/** In a crowded bucket, which boilerplate makes, each note meets only this many of the others. */
const NEIGHBOURS = 6;

/** A hash of each pair of neighbouring words. */
export function shinglesOf(text: string): Set<number> {
  const shingles = new Set<number>();
  let previous = 0;
  // Scripts without spaces count by the character.
  for (const word of text.toLowerCase().match(/[\w\u00c0-\u1fff]+|[\u3040-\ud7ff]/g) ?? []) {
    let hash = 0x811c9dc5;
    for (let at = 0; at < word.length; at++) hash = Math.imul(hash ^ word.charCodeAt(at), 0x01000193);
    shingles.add(Math.imul(hash ^ Math.imul(previous, 31), 0x9e3779b1) >>> 2);
    previous = hash;
  }
  return shingles;
}

/** One-permutation MinHash: two sketches agree in about the share of bins that their texts share shingles. */
export function sketchOf(shingles: Set<number>): Uint32Array {
  const sketch = new Uint32Array(BINS).fill(EMPTY);
  for (const shingle of shingles) sketch[shingle % BINS] = Math.min(sketch[shingle % BINS] as number, shingle);
  // A short text leaves bins empty. Each borrows from a bin chosen the same way in every sketch.
  return sketch.map((value, bin) => {
    let borrowed = value;
    for (let step = 1; borrowed === EMPTY && shingles.size > 0; step++) {
      borrowed = sketch[(Math.imul(bin * 1009 + step, 0x9e3779b1) >>> 8) % BINS] as number;
    }
    return borrowed;
  });
}

export function agreement(a: Uint32Array, b: Uint32Array): number {
  let equal = 0;
  for (let bin = 0; bin < BINS; bin++) if (a[bin] === b[bin]) equal++;
  return equal / BINS;
}

/** Each pair whose sketches are equal in some band of bins, once. No pair is looked at otherwise. */
export function* likelyPairs(sketches: Uint32Array[]): Generator<[number, number]> {
  const bandKey = (sketch: Uint32Array, start: number): number =>
    sketch.subarray(start, start + ROWS).reduce((key, value) => Math.imul(key ^ value, 0x9e3779b1) >>> 2, start);
  const seen = sketches.map(() => new Set<number>());
  for (let start = 0; start < BINS; start += ROWS) {
    const buckets = new Map<number, number[]>();
    for (const [at, sketch] of sketches.entries()) {
      const key = bandKey(sketch, start);
      const earlier = buckets.get(key) ?? [];
      const met = seen[at] as Set<number>;
      for (const other of earlier) if (!met.has(other) && met.add(other)) yield [other, at];
      buckets.set(key, [...earlier.slice(1 - NEIGHBOURS), at]);
    }
  }
}
