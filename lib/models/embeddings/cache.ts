import { randomUUID } from 'node:crypto';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { SheafError } from '../../base/errors.ts';
import { readChecked, writeChecked } from '../../store/system/checked-file.ts';
import { pack, signWords, VectorSet } from './vectors.ts';

interface Segment {
  dimensions: number;
  keys: string[];
  codes: Int8Array;
  signs: Int32Array;
  scales: number[];
}

/** Vectors cost time and money, so unlike the rest of the cache they outlive an upgrade. */
const FORMAT = 'vectors 1';
const EXTENSION = '.vectors';
const MOST_SEGMENTS = 64;

/** One model's vectors, by the key of their text. Each save is a new file, so processes need no lock. */
export class VectorCache {
  readonly folder: string;
  readonly rows = new Map<string, number>();
  vectors = new VectorSet(0);
  private readonly segments = new Set<string>();
  private unsaved: string[] = [];

  constructor(folder: string) {
    this.folder = folder;
  }

  /** Takes in what other processes have saved or removed. */
  refresh(): void {
    const names = existsSync(this.folder) ? readdirSync(this.folder).filter((name) => name.endsWith(EXTENSION)) : [];
    if ([...this.segments].some((name) => !names.includes(name))) this.forget();
    for (const name of names.filter((name) => !this.segments.has(name))) {
      this.segments.add(name);
      const bytes = readChecked(join(this.folder, name), FORMAT);
      if (!bytes) continue;
      const { dimensions, keys, codes, signs, scales }: Segment = deserialize(bytes);
      if (this.rows.size === 0) this.vectors = new VectorSet(dimensions);
      if (dimensions !== this.vectors.dimensions) continue;
      const first = this.vectors.append(codes, signs, scales);
      for (const [at, key] of keys.entries()) this.rows.set(key, first + at);
    }
  }

  assertFit(vectors: number[][]): void {
    const expected = this.rows.size > 0 ? this.vectors.dimensions : vectors[0]?.length;
    const odd = vectors.find(({ length }) => length !== expected);
    if (odd)
      throw new SheafError(
        'invalid',
        `The model gave ${odd.length} dimensions after giving ${expected}.`,
        `If it has changed, delete ${this.folder} and run sheaf index.`,
      );
  }

  add(keys: string[], vectors: number[][]): void {
    this.assertFit(vectors);
    for (const [at, key] of keys.entries()) {
      const vector = vectors[at] as number[];
      if (this.rows.size === 0) this.vectors = new VectorSet(vector.length);
      this.rows.set(key, this.vectors.add(pack(vector)));
      this.unsaved.push(key);
    }
  }

  save(): void {
    if (this.unsaved.length === 0) return;
    if (this.segments.size >= MOST_SEGMENTS) this.compact();
    else this.write(this.unsaved);
  }

  /** Leaves one file, without the vectors of `dropped`. */
  compact(dropped: Set<string> = new Set()): void {
    const old = [...this.segments];
    if (old.length <= 1 && dropped.size === 0 && this.unsaved.length === 0) return;
    for (const key of dropped) this.rows.delete(key);
    this.write([...this.rows.keys()]);
    for (const name of old) {
      rmSync(join(this.folder, name), { force: true });
      this.segments.delete(name);
    }
  }

  private write(keys: string[]): void {
    const { dimensions } = this.vectors;
    const codes = new Int8Array(keys.length * dimensions);
    const signs = new Int32Array(keys.length * signWords(dimensions));
    const scales = keys.map((key, at) => {
      const packed = this.vectors.at(this.rows.get(key) as number);
      codes.set(packed.codes, at * dimensions);
      signs.set(packed.signs, at * packed.signs.length);
      return packed.scale;
    });
    const name = `${randomUUID()}${EXTENSION}`;
    const segment: Segment = { dimensions, keys, codes, signs, scales };
    writeChecked(join(this.folder, name), serialize(segment), FORMAT);
    this.segments.add(name);
    this.unsaved = [];
  }

  private forget(): void {
    this.rows.clear();
    this.segments.clear();
    this.unsaved = [];
    this.vectors = new VectorSet(0);
  }
}
