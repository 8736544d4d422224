import { appendFileSync, existsSync, mkdirSync, realpathSync, rmSync, statSync, truncateSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { attempt } from '../../base/attempt.ts';
import type { FileEdit } from '../../capture/conversation/conversation.ts';
import type { Digest } from '../../capture/conversation/digest.ts';
import type { Store } from '../../store/store.ts';
import { readState, removeFolder, writeState } from '../../store/system/files.ts';
import { cacheFolderOf } from '../../store/system/places.ts';
import { withLock } from '../../store/write/lock.ts';
import { type Call, excerptOf, type Result } from './excerpt.ts';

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
  open: Call[];
  /** The bytes in each part of the full text, and in the list of edits. */
  parts: number[];
  editBytes: number;
  /** The same for the excerpts of its tool calls, if any are kept. */
  excerptParts?: number[];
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
  /** For a trace: the checksums of the latest calls that were taken. */
  calls?: string[];
}

export interface RecordedEdit extends FileEdit {
  request: string;
  time?: number;
}

/** A new turn makes search index one part again, not the whole conversation. */
const PART_BYTES = 250_000;

/** Excerpts lie beside the full text, so that one search ranks both, and apart from it, so that nothing else reads them. */
export const EXCERPTS = 'excerpts';

/** This machine's record of conversations, in the cache. Only cleaned text may go in. */
export class Archive {
  readonly folder: string;
  readonly textFolder: string;
  readonly keepsExcerpts: boolean;

  constructor(vault: string, keepsExcerpts = false) {
    this.keepsExcerpts = keepsExcerpts;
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
  rewind(reading: Pick<Reading, 'key' | 'parts' | 'editBytes' | 'excerptParts'>): boolean {
    const { key, parts, editBytes, excerptParts = [] } = reading;
    const sizes = new Map([[this.editsFile(key), editBytes]]);
    const expect = (folder: string, saved: number[]): void => {
      for (const file of this.partFiles(folder)) sizes.set(file, 0);
      for (const [part, size] of saved.entries()) sizes.set(this.partFile(folder, part), size);
    };
    expect(key, parts);
    if (this.keepsExcerpts) expect(`${EXCERPTS}/${key}`, excerptParts);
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

  addText({ key, parts }: Pick<Reading, 'key' | 'parts'>, text: string): void {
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

  /** The call must be cleaned. The result's output is cleaned here, since most often nothing of it is kept. */
  addExcerpt(reading: Reading, call: Call, result: Result): void {
    const excerpt = this.keepsExcerpts ? excerptOf(call, result) : undefined;
    if (!excerpt) return;
    reading.excerptParts ??= [];
    this.addText({ key: `${EXCERPTS}/${reading.key}`, parts: reading.excerptParts }, excerpt);
  }

  /** Once excerpts are wanted, what has been read is forgotten, so that the next import gains them for old conversations. */
  startExcerpts(): void {
    const folder = join(this.textFolder, EXCERPTS);
    if (existsSync(folder)) return;
    for (const kind of ['stamps', 'readings']) removeFolder(join(this.folder, kind));
    mkdirSync(folder, { recursive: true, mode: 0o700 });
  }

  dropExcerpts(): void {
    const folder = join(this.textFolder, EXCERPTS);
    if (!existsSync(folder)) return;
    // The index of the texts holds their words too.
    removeFolder(cacheFolderOf(realpathSync.native(this.textFolder)));
    removeFolder(folder);
  }
}

/** Whether the settings ask for excerpts. If they do not, any that are left from when they did are removed. */
export async function settleExcerpts(store: Store): Promise<boolean> {
  const isWanted = (await store.config()).sessions?.excerpts === true;
  // A cache that can only be read still has them, but no search looks there.
  if (!isWanted) attempt(() => new Archive(store.root).dropExcerpts());
  return isWanted;
}

/**
 * Runs `work` as the archive's only writer, since hooks overlap. The vault's own lock is taken only for the write, so a long
 * import keeps no writer waiting.
 */
export function withArchive<Value>(store: Store, work: (archive: Archive) => Promise<Value>): Promise<Value> {
  const { folder } = new Archive(store.root);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  return withLock(join(folder, 'lock'), async () => {
    const keepsExcerpts = await settleExcerpts(store);
    const archive = new Archive(store.root, keepsExcerpts);
    if (keepsExcerpts) archive.startExcerpts();
    return work(archive);
  });
}

function append(file: string, text: string, size: number): number {
  if (size === 0) mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  appendFileSync(file, text, { mode: 0o600 });
  return Buffer.byteLength(text);
}
