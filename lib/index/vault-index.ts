import { join } from 'node:path';
import { asWarning } from '../errors.ts';
import { MAX_NOTE_BYTES } from '../note/limits.ts';
import { cacheFolderOf } from '../system/places.ts';
import { FileTree, type TreeEntry } from './file-tree.ts';
import { NoteIndex } from './note-index.ts';
import { readSnapshot, writeSnapshot } from './snapshot.ts';
import { Watcher } from './watcher.ts';

export interface IndexListeners {
  warn(message: string): void;
  progress(task: string, done: number, total: number): void;
}

/** An index and the files that it describes, both current. Use it before the next `await` that may let a write in. */
export interface CurrentIndex {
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
  private state?: CurrentIndex;
  private watcher?: Watcher;
  private queue: Promise<unknown> = Promise.resolve();
  /** The work, in notes indexed, that the next process would have to do again. */
  private unsaved = 0;

  constructor(root: string, listeners: IndexListeners, mayWatch: boolean) {
    this.root = root;
    this.listeners = listeners;
    this.mayWatch = mayWatch;
    this.snapshotFile = join(cacheFolderOf(root), 'index.sqlite');
  }

  /** Brings the index up to date. Calls take turns, so each sees every edit made before it. */
  current(): Promise<CurrentIndex> {
    const turn = this.queue.then(() => this.refresh());
    this.queue = turn.catch(() => this.discard());
    return turn;
  }

  private async refresh(): Promise<CurrentIndex> {
    const isFirst = !this.state;
    // A second read shows that the process stays up.
    if (this.state && this.mayWatch) this.watcher ??= new Watcher(this.root, this.state.tree);
    this.state ??= await this.load(readSnapshot(this.snapshotFile));
    const changed = await this.applyChanges(this.state, await this.watcher?.takeSuspects());
    if (changed && this.state.index.catalog.isMostlyGarbage()) {
      this.discard();
      this.state = await this.load(undefined);
      await this.applyChanges(this.state, undefined);
    }
    if (isFirst) this.warnAbout([...this.state.tree.skipped.values()].map((reason) => `Skipped ${reason}`));
    if (isFirst || this.unsaved >= BULK) this.saveIfWorthwhile();
    return this.state;
  }

  private async load(snapshot: Buffer | undefined): Promise<CurrentIndex> {
    const index = await NoteIndex.open(snapshot);
    this.unsaved = snapshot ? 0 : Number.POSITIVE_INFINITY;
    return { index, tree: new FileTree(this.root, index.database) };
  }

  private async applyChanges({ index, tree }: CurrentIndex, suspects: Set<string> | undefined): Promise<boolean> {
    if (suspects?.size === 0) return false;
    const { touched, gone, relisted } = tree.scan(suspects);
    this.unsaved += gone.length + (touched.length + relisted) / 10;
    if (touched.length + gone.length === 0) return false;
    for (const { number, kind, path } of gone) {
      if (number >= 0) index.remove(number);
      if (kind === 'folder') this.watcher?.forget(path);
    }
    if (touched.length > 0) await this.readFiles({ index, tree }, touched);
    return true;
  }

  private async readFiles({ index, tree }: CurrentIndex, files: TreeEntry[]): Promise<void> {
    // The YAML parser and the scanner are loaded only when there is something to read.
    const { inParallel } = await import('./parallel.ts');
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
        for (const { entry, unchanged, skipped } of inParallel('readEntry', this.root, requests)) {
          const file = files[done] as TreeEntry;
          this.listeners.progress('Indexing', done++, files.length);
          if (unchanged) continue;
          if (file.number >= 0) index.remove(file.number);
          file.number = entry ? index.add(entry) : -1;
          this.unsaved++;
          if (skipped) tree.skipped.set(file.path, skipped);
          else tree.skipped.delete(file.path);
          if (entry?.problem && !entry.flags) problems.push(`${file.path}: ${entry.problem}.`);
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
      this.state.tree.save(this.state.index.database);
      writeSnapshot(this.snapshotFile, this.state.index.export());
    } catch (error) {
      this.listeners.warn(
        `The index was not saved. ${asWarning(error, this.snapshotFile)} SHEAF_CACHE_DIR moves the cache.`,
      );
    }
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
