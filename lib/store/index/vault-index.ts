import { join } from 'node:path';
import { asWarning } from '../../base/errors.ts';
import { MAX_NOTE_BYTES } from '../note/limits.ts';
import { cacheFolderOf, cacheProblem } from '../system/places.ts';
import { CACHE_CURE } from '../system/usable-cache.ts';
import { FileTree, type TreeChanges } from './file-tree.ts';
import { NoteIndex } from './note-index.ts';
import { readSnapshot, type Snapshot, writeSnapshot } from './snapshot.ts';
import { loadSqlite } from './sqlite.ts';
import type { TreeEntry } from './tree-state.ts';
import { Watcher } from './watcher.ts';

export interface IndexListeners {
  warn(message: string): void;
  progress(task: string, done: number, total: number): void;
}

/** An index and the files that it describes, both current. Use it before the next `await` that may let a write in. */
export interface IndexedFiles {
  index: NoteIndex;
  tree: FileTree;
}

const MAX_WARNINGS = 5;
const BULK = 500;
/** Saving costs about as much as indexing one note for every this many in the vault. */
const NOTES_PER_CHANGE = 1000;

/** Keeps an index in step with a folder, and a snapshot of it in the cache. */
export class VaultIndex {
  readonly snapshotFile: string;
  private readonly root: string;
  private readonly listeners: IndexListeners;
  private readonly mayWatch: boolean;
  private state?: IndexedFiles;
  private watcher?: Watcher;
  private queue: Promise<unknown> = Promise.resolve();
  /** The work, in notes indexed, that the next process would have to do again. */
  private unsaved = 0;
  private hasWarnedOfCache = false;

  constructor(root: string, listeners: IndexListeners, mayWatch: boolean) {
    this.root = root;
    this.listeners = listeners;
    this.mayWatch = mayWatch;
    this.snapshotFile = join(cacheFolderOf(root), 'index');
  }

  /** Brings the index up to date. Calls take turns, so each sees every edit made before it. */
  current(): Promise<IndexedFiles> {
    const turn = this.queue.then(() => this.refresh());
    this.queue = turn.catch(() => this.discard());
    return turn;
  }

  private async refresh(): Promise<IndexedFiles> {
    const problem = cacheProblem();
    if (problem) this.warnOfCache(problem);
    if (!this.state) return this.load(readSnapshot(this.snapshotFile));
    // A second read shows that the process stays up.
    if (this.mayWatch) this.watcher ??= new Watcher(this.root, this.state.tree);
    const suspects = await this.watcher?.takeSuspects();
    return suspects?.size === 0 ? this.state : this.apply(this.state, this.state.tree.scan(suspects), BULK);
  }

  private async load(snapshot?: Snapshot): Promise<IndexedFiles> {
    this.discard();
    const tree = new FileTree(this.root, snapshot?.tree);
    const changes = tree.scan();
    await loadSqlite(changes.touched.length >= BULK);
    const database = await snapshot?.database;
    if (snapshot && !database) return this.load();
    this.unsaved = snapshot ? 0 : Number.POSITIVE_INFINITY;
    this.state = { index: await NoteIndex.open(database, snapshot), tree };
    const state = await this.apply(this.state, changes, 0);
    this.warnAbout([...state.tree.skipped.values()].map((reason) => `Skipped ${reason}`));
    return state;
  }

  private async apply(
    state: IndexedFiles,
    { touched, gone, relisted }: TreeChanges,
    saveFrom: number,
  ): Promise<IndexedFiles> {
    for (const { number, kind, path } of gone) {
      if (number >= 0) state.index.remove(number);
      if (kind === 'folder') this.watcher?.forget(path);
    }
    if (touched.length > 0) await this.readFiles(state, touched);
    if (touched.length + gone.length > 0 && state.index.catalog.isMostlyGarbage()) return this.load();
    this.unsaved += gone.length + (touched.length + relisted) / 10;
    if (this.unsaved >= saveFrom) this.saveIfWorthwhile();
    return state;
  }

  private async readFiles({ index, tree }: IndexedFiles, files: TreeEntry[]): Promise<void> {
    // The YAML parser and the scanner are loaded only when there is something to read.
    const [{ inParallel }, { readEntry }] = await Promise.all([import('./parallel.ts'), import('./read-entry.ts')]);
    const requests = files.map(({ path, size, number }) => ({
      path,
      size,
      knownHash: number >= 0 ? index.hash(number) : undefined,
    }));
    const problems: string[] = [];
    let done = 0;
    index.update(
      files.reduce((bytes, { size }) => bytes + Math.min(size, MAX_NOTE_BYTES), 0),
      () => {
        for (const { entry, unchanged, skipped } of inParallel(
          { name: 'readEntry', perform: readEntry },
          this.root,
          requests,
        )) {
          const file = files[done] as TreeEntry;
          this.listeners.progress('Indexing', done++, files.length);
          if (unchanged) continue;
          if (file.number >= 0) index.remove(file.number);
          file.number = entry ? index.add(entry) : -1;
          this.unsaved++;
          if (skipped) tree.skipped.set(file.path, skipped);
          else tree.skipped.delete(file.path);
          if (entry?.problem && index.catalog.isInUse(file.number)) problems.push(`${file.path}: ${entry.problem}.`);
        }
      },
    );
    this.listeners.progress('Indexing', done, done);
    this.warnAbout(problems);
  }

  private warnAbout(messages: string[]): void {
    for (const message of messages.slice(0, MAX_WARNINGS)) this.listeners.warn(message);
    if (messages.length > MAX_WARNINGS)
      this.listeners.warn(`${messages.length - MAX_WARNINGS} more: see sheaf doctor.`);
  }

  private saveIfWorthwhile(): void {
    if (!this.state || this.unsaved < Math.max(0.1, this.state.index.catalog.capacity / NOTES_PER_CHANGE)) return;
    this.unsaved = 0;
    try {
      const { index, tree } = this.state;
      writeSnapshot(this.snapshotFile, { tree: tree.state(), ...index.state() }, index.database.export());
    } catch (error) {
      this.warnOfCache(`The index was not saved. ${asWarning(error, this.snapshotFile)}`);
    }
  }

  private warnOfCache(problem: string): void {
    if (!this.hasWarnedOfCache) this.listeners.warn(`${problem} ${CACHE_CURE}`);
    this.hasWarnedOfCache = true;
  }

  private discard(): void {
    this.watcher?.close();
    this.state?.index.close();
    this.watcher = undefined;
    this.state = undefined;
  }

  async close(): Promise<void> {
    await this.queue;
    this.saveIfWorthwhile();
    this.discard();
  }
}
