import { lastAtOrBefore, range } from '../../base/lists.ts';
import { parseQuery, type Query } from '../rank/query.ts';
import { withSynonyms } from '../rank/synonyms.ts';
import { ANALYZER, type Analyzer, FIRST_ANALYZER } from '../text/analyze.ts';
import {
  type Columns,
  hashAt,
  type Manifest,
  type NoteCard,
  type PassageGroup,
  type PassageShard,
  shardFile,
} from './format.ts';
import { FirstFormatCorpus } from './format-1.ts';
import { type Loader, sizeOf } from './loader.ts';
import type { PublishedCorpus } from './published-corpus.ts';
import { ShardedCorpus } from './sharded-corpus.ts';

/** Rough bytes of memory for a note's card, for the cache's limit. */
const GROUP_OVERHEAD = 500;

/** Finds the shards that a request needs in the manifest, and loads those in parallel. */
export class Shards {
  readonly manifest: Manifest;
  readonly analyzer: Analyzer;
  private readonly loader: Loader;

  constructor(manifest: Manifest, loader: Loader) {
    this.manifest = manifest;
    this.analyzer = manifest.format === 1 ? FIRST_ANALYZER : ANALYZER;
    this.loader = loader;
  }

  /** The question as this index's own analyzer reads it. */
  queryOf(question: string, synonyms: string[][] | undefined = this.manifest.synonyms): Query {
    const { analyzer } = this;
    return withSynonyms(parseQuery(question, { analyzer, isExact: this.manifest.format === 1 }), synonyms, analyzer);
  }

  /** For one request. It knows nothing until it is prepared for a query. */
  corpus(): PublishedCorpus {
    return new (this.manifest.format === 1 ? FirstFormatCorpus : ShardedCorpus)(this.manifest, this.loader);
  }

  /** For each wanted passage, the group that holds it. */
  async groupsWith(wanted: { note: number; passage: number }[]): Promise<PassageGroup[]> {
    const indexes = wanted.map(({ note, passage }) => this.passageShardOf(note, passage));
    const loading = new Map([...new Set(indexes)].map((index) => [index, this.passageShard(index)]));
    return Promise.all(
      wanted.map(async ({ note }, at) => {
        const shard = (await loading.get(indexes[at] as number)) as PassageShard;
        return this.groupIn(shard, indexes[at] as number, note);
      }),
    );
  }

  async allGroupsOf(note: number): Promise<PassageGroup[]> {
    const indexes = range(this.passageShardOf(note, 0), this.passageShardOf(note, Number.POSITIVE_INFINITY));
    const shards = await Promise.all(indexes.map((index) => this.passageShard(index)));
    return shards.map((shard, at) => this.groupIn(shard, indexes[at] as number, note));
  }

  private groupIn(shard: PassageShard, index: number, note: number): PassageGroup {
    return shard[note - (this.manifest.passages.notes[index] as number)] as PassageGroup;
  }

  private passageShardOf(note: number, passage: number): number {
    const { notes, firsts } = this.manifest.passages;
    return lastAtOrBefore(
      notes.length,
      (index) => (notes[index] as number) < note || (notes[index] === note && (firsts[index] as number) <= passage),
    );
  }

  private passageShard(index: number): Promise<PassageShard> {
    const { notes, firsts } = this.manifest.passages;
    const firstNote = notes[index] as number;
    const nextNote = notes[index + 1] ?? this.manifest.notes;
    // A next shard that starts inside a note shares that note with this one.
    const sharesNote = (firsts[index + 1] ?? 0) !== 0;
    const lastNote = sharesNote ? nextNote : nextNote - 1;
    return this.loader.shard<PassageShard>(
      shardFile('passages', this.passageShardName(index)),
      (groups) =>
        groups[0]?.first === firsts[index] &&
        groups.length === lastNote - firstNote + 1 &&
        groups.every(({ card }) => card.path) &&
        groups.reduce((sum, { passages }) => sum + GROUP_OVERHEAD + 2 * sizeOf(passages.map((one) => one[2])), 0),
    );
  }

  private passageShardName(index: number): string {
    const { runs, hashes } = this.manifest.passages;
    if (!runs) return hashAt(hashes, index);
    const run = lastAtOrBefore(runs.length, (at) => (runs[at] as number) <= index);
    return `${hashAt(hashes, run)}-${index - (runs[run] as number)}`;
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
