import { parseQuery, type Query } from '../rank/query.ts';
import { withSynonyms } from '../rank/synonyms.ts';
import { ANALYZER, type Analyzer, FIRST_ANALYZER } from '../text/analyze.ts';
import {
  type Columns,
  type Manifest,
  type NoteCard,
  type PassageGroup,
  type PassageShard,
  shardFile,
} from './format.ts';
import { FirstFormatCorpus } from './format-1.ts';
import { type Loader, sizeOf } from './loader.ts';
import { type PassagePlace, placesOf } from './passage-places.ts';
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
  groupsWith(wanted: { note: number; passage: number }[]): Promise<PassageGroup[]> {
    return this.groupsAt(
      wanted.map(({ note, passage }) => [note, placesOf(this.manifest, note, passage)[0] as PassagePlace]),
    );
  }

  allGroupsOf(note: number): Promise<PassageGroup[]> {
    return this.groupsAt(placesOf(this.manifest, note, 0, Number.POSITIVE_INFINITY).map((place) => [note, place]));
  }

  private groupsAt(wanted: [note: number, place: PassagePlace][]): Promise<PassageGroup[]> {
    const loading = new Map<string, Promise<PassageShard>>();
    return Promise.all(
      wanted.map(async ([note, place]) => {
        const shard = loading.get(place.file) ?? this.passageShard(place);
        loading.set(place.file, shard);
        return (await shard)[note - place.note] as PassageGroup;
      }),
    );
  }

  private passageShard({ file, note, first, lastNote }: PassagePlace): Promise<PassageShard> {
    return this.loader.shard<PassageShard>(
      file,
      (groups) =>
        groups[0]?.first === first &&
        groups.length === lastNote - note + 1 &&
        groups.every(({ card }) => card.path) &&
        groups.reduce((sum, { passages }) => sum + GROUP_OVERHEAD + 2 * sizeOf(passages.map((one) => one[2])), 0),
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
