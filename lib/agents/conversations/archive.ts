import { appendFileSync, existsSync, mkdirSync, rmSync, statSync, truncateSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { FileEdit, Happening } from '../../capture/conversation/conversation.ts';
import type { Digest } from '../../capture/conversation/digest.ts';
import { readState, writeState } from '../../store/system/files.ts';
import { cacheFolderOf } from '../../store/system/places.ts';

/** How far one transcript has been read, and what came of it. */
export interface Reading {
  /** Names its files in the archive. */
  key: string;
  stamp: string;
  offset: number;
  /** A hash of the bytes around what was read, which tells a grown file from a rewritten one. */
  seam?: string;
  digest: Digest;
  isSubagent?: boolean;
  /** Calls that have no result yet. */
  open: Extract<Happening, { kind: 'call' }>[];
  /** The bytes in each part of the full text, and in the list of edits. */
  parts: number[];
  editBytes: number;
}

/** What was last written for a conversation. */
export interface Noted {
  key: string;
  title: string;
  body: string;
  updated?: number;
  requests: number;
  /** The keys of the claims that have been proposed. */
  claims: string[];
}

export interface RecordedEdit extends FileEdit {
  request: string;
  time?: number;
}

/** A new turn makes search index one part again, not the whole conversation. */
const PART_BYTES = 250_000;

/** This machine's record of conversations, in the cache. Only cleaned text may go in. */
export class Archive {
  readonly folder: string;
  readonly textFolder: string;

  constructor(vault: string) {
    this.folder = join(cacheFolderOf(vault), 'sessions');
    this.textFolder = join(this.folder, 'text');
  }

  load<State>(kind: 'readings' | 'noted' | 'stamps', name: string): State | undefined {
    return readState(join(this.folder, kind, `${encodeURIComponent(name)}.json`));
  }

  save(kind: 'readings' | 'noted' | 'stamps', name: string, state: Reading | Noted | string): void {
    writeState(join(this.folder, kind, `${encodeURIComponent(name)}.json`), state);
  }

  partFile(key: string, part: number): string {
    return join(this.textFolder, key, `${part}.md`);
  }

  partFiles(key: string): string[] {
    const files: string[] = [];
    while (existsSync(this.partFile(key, files.length))) files.push(this.partFile(key, files.length));
    return files;
  }

  editsFile(key: string): string {
    return join(this.folder, 'edits', `${key}.jsonl`);
  }

  /** Drops what an interrupted import added after `reading` was saved. False if some of it is missing. */
  rewind({ key, parts, editBytes }: Pick<Reading, 'key' | 'parts' | 'editBytes'>): boolean {
    const sizes = new Map(this.partFiles(key).map((file) => [file, 0])).set(this.editsFile(key), editBytes);
    for (const [part, size] of parts.entries()) sizes.set(this.partFile(key, part), size);
    for (const [file, size] of sizes) {
      const actual = statSync(file, { throwIfNoEntry: false })?.size ?? 0;
      if (actual < size) return false;
      if (size === 0) rmSync(file, { force: true });
      else if (actual > size) truncateSync(file, size);
    }
    return true;
  }

  clear(key: string): void {
    this.rewind({ key, parts: [], editBytes: 0 });
  }

  addText({ key, parts }: Reading, text: string): void {
    for (let start = 0; start < text.length; ) {
      const limit = start + PART_BYTES;
      const gap = limit < text.length ? text.lastIndexOf(' ', limit) : -1;
      const end = gap > start ? gap : limit;
      const size = (parts.at(-1) ?? PART_BYTES) < PART_BYTES ? (parts.pop() ?? 0) : 0;
      parts.push(size + append(this.partFile(key, parts.length), text.slice(start, end), size));
      start = end;
    }
  }

  addEdit(reading: Reading, edit: RecordedEdit): void {
    reading.editBytes += append(this.editsFile(reading.key), `${JSON.stringify(edit)}\n`, reading.editBytes);
  }
}

function append(file: string, text: string, size: number): number {
  if (size === 0) mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  appendFileSync(file, text, { mode: 0o600 });
  return Buffer.byteLength(text);
}
