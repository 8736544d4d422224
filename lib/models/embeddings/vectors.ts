/** A vector's direction in a byte a dimension, and again in a bit a dimension. */
export interface Packed {
  codes: Int8Array;
  signs: Int32Array;
  /** Scales the codes to unit length. */
  scale: number;
}

export interface Near {
  row: number;
  similarity: number;
}

/** The first pass keeps this many rows, or ten for each one wanted. */
const RESCORED = 1000;

export const signWords = (dimensions: number): number => Math.ceil(dimensions / 32);

export function pack(vector: ArrayLike<number>): Packed {
  const codes = new Int8Array(vector.length);
  const signs = new Int32Array(signWords(vector.length));
  let largest = 0;
  for (let k = 0; k < vector.length; k++) largest = Math.max(largest, Math.abs(vector[k] as number));
  let squares = 0;
  for (let k = 0; k < vector.length; k++) {
    const value = vector[k] as number;
    const code = Math.round((127 * value) / (largest || 1));
    codes[k] = code;
    squares += code * code;
    if (value > 0) (signs[k >> 5] as number) |= 1 << (k & 31);
  }
  return { codes, signs, scale: 1 / Math.sqrt(squares || 1) };
}

/** The set bits of each nibble. */
function nibbleCounts(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  return (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
}

/** The sum of a word's nibbles, which must be under 256. */
function nibbleSum(word: number): number {
  return Math.imul((word & 0x0f0f0f0f) + ((word >>> 4) & 0x0f0f0f0f), 0x01010101) >>> 24;
}

/** Packed vectors of one length, in flat arrays. */
export class VectorSet {
  readonly dimensions: number;
  private readonly words: number;
  private codes = new Int8Array();
  private signs = new Int32Array();
  private readonly scales: number[] = [];

  constructor(dimensions: number) {
    this.dimensions = dimensions;
    this.words = signWords(dimensions);
  }

  /** Appends rows that lie one after the other, and returns the number of the first. */
  append(codes: Int8Array, signs: Int32Array, scales: number[]): number {
    const first = this.scales.length;
    if ((first + scales.length) * this.dimensions > this.codes.length)
      this.grow(Math.ceil(1.5 * (first + scales.length)));
    this.codes.set(codes, first * this.dimensions);
    this.signs.set(signs, first * this.words);
    for (const scale of scales) this.scales.push(scale);
    return first;
  }

  add({ codes, signs, scale }: Packed): number {
    return this.append(codes, signs, [scale]);
  }

  at(row: number): Packed {
    return {
      codes: this.codes.subarray(row * this.dimensions, (row + 1) * this.dimensions),
      signs: this.signs.subarray(row * this.words, (row + 1) * this.words),
      scale: this.scales[row] as number,
    };
  }

  /** The cosine of the angle between the query and a row. */
  similarity({ codes: asked, scale }: Packed, row: number): number {
    const { codes, dimensions } = this;
    const start = row * dimensions;
    let sum = 0;
    for (let k = 0; k < dimensions; k++) sum = (sum + (asked[k] as number) * (codes[start + k] as number)) | 0;
    return sum * scale * (this.scales[row] as number);
  }

  /** The nearest of `rows`, best first. */
  nearest(query: Packed, rows: Int32Array, limit: number): Near[] {
    const kept = Math.max(RESCORED, 10 * limit);
    const best: Near[] = [];
    for (const row of rows.length > 2 * kept ? this.nearestBySigns(query.signs, rows, kept) : rows) {
      const similarity = this.similarity(query, row);
      if (similarity <= (best[limit - 1]?.similarity ?? -Infinity)) continue;
      best.splice(best.findLastIndex((near) => near.similarity >= similarity) + 1, 0, { row, similarity });
      if (best.length > limit) best.pop();
    }
    return best;
  }

  private nearestBySigns(asked: Int32Array, rows: Int32Array, count: number): Int32Array {
    const distances = this.signDistances(asked, rows);
    // Distances are small whole numbers, so counting them finds the cut without a sort.
    const tally = new Int32Array(this.dimensions + 1);
    for (let at = 0; at < distances.length; at++) (tally[distances[at] as number] as number)++;
    let [cut, within] = [-1, 0];
    while (within < count) within += tally[++cut] as number;
    const kept = new Int32Array(within);
    for (let at = 0, next = 0; next < within; at++)
      if ((distances[at] as number) <= cut) kept[next++] = rows[at] as number;
    return kept;
  }

  private signDistances(asked: Int32Array, rows: Int32Array): Uint16Array {
    const { signs, words } = this;
    const distances = new Uint16Array(rows.length);
    for (let at = 0; at < rows.length; at++) {
      const start = (rows[at] as number) * words;
      let distance = 0;
      let k = 0;
      // A nibble holds the counts of three words, which then share the last steps.
      for (; k + 2 < words; k += 3) {
        const first = nibbleCounts((asked[k] as number) ^ (signs[start + k] as number));
        const second = nibbleCounts((asked[k + 1] as number) ^ (signs[start + k + 1] as number));
        const third = nibbleCounts((asked[k + 2] as number) ^ (signs[start + k + 2] as number));
        distance += nibbleSum((first + second + third) | 0);
      }
      for (; k < words; k++) distance += nibbleSum(nibbleCounts((asked[k] as number) ^ (signs[start + k] as number)));
      distances[at] = distance;
    }
    return distances;
  }

  private grow(rows: number): void {
    const { codes, signs } = this;
    this.codes = new Int8Array(rows * this.dimensions);
    this.signs = new Int32Array(rows * this.words);
    this.codes.set(codes);
    this.signs.set(signs);
  }
}
