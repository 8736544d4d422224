import { isWord } from '../text/vocabulary.ts';

/** The published index. `lib/publish/build/format-schema.ts` describes each field, and is checked against these types. */
export const INDEX_FORMAT = 2;
export const MANIFEST_FILE = 'manifest.json';
export const HASH_LENGTH = 10;

export interface Manifest {
  format: number;
  title: string;
  notes: number;
  /** The first key of each term shard, and the shards' hashes in one string. */
  terms: { firsts: string[]; hashes: string };
  /**
   * Passage shards come in runs, which keeps the manifest small. Each run has its first note, a hash, and a step to each
   * further shard: that many notes on, or if negative that many passages on in the same note. Format 1 has no runs, but
   * the first note, the first passage and the hash of every shard.
   */
  passages: { notes: number[]; steps?: number[][]; firsts?: number[]; hashes: string };
  /** The hash of the file with every word. Format 1 has none. */
  vocabulary?: string;
  columns: Record<keyof Columns, string>;
  /** The vault's own groups of words that mean the same. */
  synonyms?: string[][];
  /** In a single-file index, every shard by its file name. */
  shards?: Record<string, unknown>;
}

/** Terms in the order of their keys, each with how many notes have it. */
export interface TermShard {
  keys: string[];
  counts: number[];
  /** A short list itself, as `packing.ts` describes it. For a long one, `ELSEWHERE` and the hash of its file, and then perhaps that of its places. */
  lists: string[];
}

/** Long lists by their terms' keys. */
export type ListShard = [key: string, list: string][];

export interface VocabularyFile {
  words: string;
}

export const ELSEWHERE = '!';

/** Words are sorted apart from other terms, so that a word's family is near it and free of identifiers. */
export function keyOf(term: string): string {
  return isWord(term) ? term : OTHER_TERM + term;
}
export const OTHER_TERM = ' ';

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
  /** The number of the first of these passages in its note. */
  first: number;
  card: NoteCard;
  passages: [heading: string, anchor: string, text: string][];
}

/** A group for each note from the shard's first on. */
export type PassageShard = PassageGroup[];

/** One field of every note's card, so that a filter loads only the fields that it tests. */
export type Columns = { [Key in keyof Required<NoteCard>]: (NoteCard[Key] | null)[] };

export function shardFile(kind: 'terms' | 'lists' | 'passages' | 'columns', hash: string): string {
  return `${kind}/${hash}.json`;
}

export function hashAt(hashes: string, index: number): string {
  return hashes.slice(index * HASH_LENGTH, (index + 1) * HASH_LENGTH);
}
