import type { Corpus, Postings } from '../rank/corpus.ts';
import { Unpacker, unpackPlaces } from '../rank/packing.ts';
import type { Query } from '../rank/query.ts';
import { stemsWithin } from '../text/stem.ts';
import {
  type Columns,
  HASH_LENGTH,
  type Manifest,
  type NoteCard,
  type PassageGroup,
  type PassageShard,
  shardFile,
  type TermShard,
} from './format.ts';
import { type Loader, lastAtOrBefore } from './loader.ts';

// Rough bytes of memory beyond the text itself, for the cache's limit.
const STRING_OVERHEAD = 32;
const GROUP_OVERHEAD = 500;
/** A posting is a note, a weight and the length of its places, each at least one character. */
const SHORTEST_POSTING = 3;

function sizeOf(texts: string[]): number {
  return texts.reduce((sum, text) => sum + text.length + STRING_OVERHEAD, 0);
}

function hashAt(hashes: string, index: number): string {
  return hashes.slice(index * HASH_LENGTH, (index + 1) * HASH_LENGTH);
}

function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, step) => first + step);
}

/** Finds the shards that a request needs in the manifest, and loads those in parallel. */
export class Shards {
  readonly manifest: Manifest;
  private readonly loader: Loader;

  constructor(manifest: Manifest, loader: Loader) {
    this.manifest = manifest;
    this.loader = loader;
  }

  /** A corpus that knows just the terms that the scorer will ask for with this query. */
  async corpusFor(query: Query): Promise<Corpus> {
    const { firsts } = this.manifest.terms;
    const shardOf = (term: string): number =>
      lastAtOrBefore(firsts.length, (index) => (firsts[index] as string) <= term);
    const prefixes = [...query.prefixes, ...query.excludedPrefixes];
    const terms = [
      ...query.terms.map(({ term }) => term),
      ...[...query.phrases, ...query.excluded].flatMap(({ words, forms }) => [...words, ...forms]),
      ...prefixes.flatMap(stemsWithin),
    ];
    const needed = new Set([
      ...terms.map(shardOf),
      ...prefixes.flatMap((prefix) => range(shardOf(prefix), shardOf(`${prefix}\uffff`))),
    ]);
    const loading = [...needed]
      .filter((index) => index < firsts.length)
      .map(async (index) => [index, await this.termShard(index)] as const);
    const shards = new Map(await Promise.all(loading));
    const decoded = new Map<string, Postings | undefined>();
    return {
      noteCount: this.manifest.notes,
      capacity: this.manifest.notes,
      // Notes are numbered in the order of their paths.
      compare: (a, b) => a - b,
      termsStartingWith: (prefix) =>
        [...shards.values()].flatMap((shard) => shard.terms.filter((term) => term.startsWith(prefix))),
      postings(term) {
        if (!decoded.has(term)) decoded.set(term, postingsIn(shards.get(shardOf(term)), term));
        return decoded.get(term);
      },
    };
  }

  private termShard(index: number): Promise<TermShard> {
    const { firsts, hashes } = this.manifest.terms;
    return this.loader.shard<TermShard>(
      shardFile('terms', hashAt(hashes, index)),
      ({ terms, notes, places }) =>
        terms[0] === firsts[index] &&
        notes.length === terms.length &&
        places.length === terms.length &&
        sizeOf(terms) + sizeOf(notes) + sizeOf(places),
    );
  }

  /** For each wanted passage, the group that holds it. */
  async groupsWith(wanted: { note: number; passage: number }[]): Promise<PassageGroup[]> {
    const indexes = wanted.map(({ note, passage }) => this.passageShardOf(note, passage));
    const loading = new Map([...new Set(indexes)].map((index) => [index, this.passageShard(index)]));
    return Promise.all(
      wanted.map(async ({ note }, at) => {
        const shard = (await loading.get(indexes[at] as number)) as PassageShard;
        return shard[note - (shard[0] as PassageGroup).note] as PassageGroup;
      }),
    );
  }

  async allGroupsOf(note: number): Promise<PassageGroup[]> {
    const indexes = range(this.passageShardOf(note, 0), this.passageShardOf(note, Number.POSITIVE_INFINITY));
    const shards = await Promise.all(indexes.map((index) => this.passageShard(index)));
    return shards.flat().filter((group) => group.note === note);
  }

  private passageShardOf(note: number, passage: number): number {
    const { notes, firsts } = this.manifest.passages;
    return lastAtOrBefore(
      notes.length,
      (index) => (notes[index] as number) < note || (notes[index] === note && (firsts[index] as number) <= passage),
    );
  }

  private passageShard(index: number): Promise<PassageShard> {
    const { notes, firsts, hashes } = this.manifest.passages;
    const firstNote = notes[index] as number;
    const nextNote = notes[index + 1] ?? this.manifest.notes;
    // A next shard that starts inside a note shares that note with this one.
    const sharesNote = (firsts[index + 1] ?? 0) !== 0;
    const lastNote = sharesNote ? nextNote : nextNote - 1;
    return this.loader.shard<PassageShard>(
      shardFile('passages', hashAt(hashes, index)),
      (groups) =>
        groups[0]?.first === firsts[index] &&
        groups.length === lastNote - firstNote + 1 &&
        groups.every(({ note, card }, step) => note === firstNote + step && card.path) &&
        groups.reduce((sum, { passages }) => sum + GROUP_OVERHEAD + 2 * sizeOf(passages.flat()), 0),
    );
  }

  /** A function that gives these fields of any note's card. */
  async cards<Key extends keyof Columns>(keys: Key[]): Promise<(note: number) => Pick<NoteCard, Key>> {
    const { columns, notes } = this.manifest;
    const measure = (values: unknown[]): number | false =>
      Array.isArray(values) && values.length === notes && sizeOf(values.map(String));
    const loaded = await Promise.all(keys.map((key) => this.loader.shard(shardFile('columns', columns[key]), measure)));
    return (note) =>
      Object.fromEntries(keys.map((key, at) => [key, loaded[at]?.[note] ?? undefined])) as Pick<NoteCard, Key>;
  }
}

function postingsIn(shard: TermShard | undefined, term: string): Postings | undefined {
  const at = shard?.terms.indexOf(term) ?? -1;
  if (!shard || at < 0) return undefined;
  const packed = shard.notes[at] as string;
  const unpacker = new Unpacker(packed);
  const room = Math.ceil(packed.length / SHORTEST_POSTING);
  const notes = new Uint32Array(room);
  const weights = new Uint8Array(room);
  const offsets = new Uint32Array(room + 1);
  let noteCount = 0;
  for (let note = 0; unpacker.offset < packed.length; noteCount++) {
    note += unpacker.next();
    notes[noteCount] = note;
    weights[noteCount] = unpacker.next();
    offsets[noteCount + 1] = (offsets[noteCount] as number) + unpacker.next();
  }
  const places = (index: number): number[] =>
    unpackPlaces(shard.places[at] as string, offsets[index] as number, offsets[index + 1] as number);
  return { notes: notes.subarray(0, noteCount), weights, noteCount, places };
}
