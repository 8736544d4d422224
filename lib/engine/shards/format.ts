/** The published index. `lib/publish/build/format-schema.ts` describes each field, and is checked against these types. */
export const INDEX_FORMAT = 1;
export const MANIFEST_FILE = 'manifest.json';
export const HASH_LENGTH = 10;

export interface Manifest {
  format: number;
  title: string;
  notes: number;
  /** The first term of each term shard, and the shards' hashes in one string. */
  terms: { firsts: string[]; hashes: string };
  /** The note and passage that each passage shard starts with. */
  passages: { notes: number[]; firsts: number[]; hashes: string };
  columns: Record<keyof Columns, string>;
  /** The vault's own groups of words that mean the same. */
  synonyms?: string[][];
  /** In a single-file index, every shard by its file name. */
  shards?: Record<string, unknown>;
}

/** Sorted terms, each with the number, weight and length of places for every note, then those places. */
export interface TermShard {
  terms: string[];
  notes: string[];
  places: string[];
}

export interface NoteCard {
  path: string;
  title: string;
  type: string;
  tags: string[];
  url: string;
  id?: string;
  project?: string;
  date?: string;
}

export interface PassageGroup {
  note: number;
  /** The number of the first of these passages in its note. */
  first: number;
  card: NoteCard;
  passages: [heading: string, anchor: string, text: string][];
}

export type PassageShard = PassageGroup[];

/** One field of every note's card, so that a filter loads only the fields that it tests. */
export type Columns = { [Key in keyof Required<NoteCard>]: (NoteCard[Key] | null)[] };

export function shardFile(kind: 'terms' | 'passages' | 'columns', hash: string): string {
  return `${kind}/${hash}.json`;
}
