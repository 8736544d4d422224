import { appendFileSync, mkdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseJsonLines } from '../../base/json-lines.ts';
import type { View } from '../../store/gate/view.ts';
import type { IndexedNote } from '../../store/index/note-index.ts';
import type { Store } from '../../store/store.ts';
import { readIfPresent, replaceFile } from '../../store/system/files.ts';
import { cacheFolderOf } from '../../store/system/places.ts';

/** One pack that was asked for. With no notes, a question that found nothing. */
export interface Use {
  id: string;
  at: number;
  /** The question's telling words, never the whole prompt. */
  words: string[];
  /** Each note's id, or its path if it has none. */
  notes: string[];
  /** What the pack cost, and the size of the files that it quoted. */
  size?: { tokens: number; fileBytes: number };
}

const LARGEST_LOG = 300_000;

export function usageFile(store: Store): string {
  return join(cacheFolderOf(store.root), 'usage.jsonl');
}

/** For a log that stays on this machine, in the cache, and keeps its last few thousand lines. */
export function appendToLog(file: string, entry: object): void {
  try {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    appendFileSync(file, `${JSON.stringify(entry)}\n`, { mode: 0o600 });
    if (statSync(file).size > LARGEST_LOG) replaceFile(file, `${file}.old`);
  } catch {
    // A pack is worth more than the record of it.
  }
}

/** Oldest first. */
export function entriesIn<Entry>(file: string): Entry[] {
  return parseJsonLines<Entry>([`${file}.old`, file].map((part) => readIfPresent(part)?.toString() ?? '').join(''));
}

export function sizeOf({ tree }: View, notes: IndexedNote[], tokens: number): Use['size'] {
  return { tokens, fileBytes: notes.reduce((sum, note) => sum + (tree.stampOf(note)?.size ?? 0), 0) };
}

export function logUse(store: Store, use: Use): void {
  appendToLog(usageFile(store), use);
}

/** Oldest first. */
export function readUses(store: Store): Use[] {
  return entriesIn<Use>(usageFile(store));
}

/** How many of the packs had each note, by `keyOf`. */
export function countUses(uses: Use[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const key of uses.flatMap(({ notes }) => notes)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return counts;
}

/** How logs name a note, so that the record outlasts a move where it can. */
export function keyOf({ id, path }: { id?: string; path: string }): string {
  return id ?? path;
}
