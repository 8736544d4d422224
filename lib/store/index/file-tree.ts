import { type Dirent, lstatSync, readdirSync, type Stats } from 'node:fs';
import { asWarning, systemCode } from '../../base/errors.ts';
import { folderOf, isNotePath, joinPath } from '../note/paths.ts';
import { IGNORE_FILES, IgnoreRules } from './ignore-rules.ts';
import {
  entriesOf,
  type FileStamp,
  hasStamp,
  type Kind,
  pathsDifferingFrom,
  stampOfNote,
  stateOf,
  type TreeEntry,
  type TreeState,
  UNSETTLED,
} from './tree-state.ts';

export interface TreeChanges {
  /** Notes that are new, or whose size or times differ. */
  touched: TreeEntry[];
  gone: TreeEntry[];
  relisted: number;
}

const NO_THROW = { throwIfNoEntry: false };
/** Each takes a pass over the packed entries, and this many cost about as much as unpacking them. */
const FEW_LOOKUPS = 200;

/** The files and folders of a vault as last seen. Only folders whose times have changed are listed again. */
export class FileTree {
  /** Why a path could not be read. */
  readonly skipped: Map<string, string>;
  /** Called just before a folder is listed, so that a watcher misses nothing that the listing does. */
  onList: (folder: string) => void = () => {};
  private readonly root: string;
  private readonly saved?: TreeState;
  private unpacked?: TreeEntry[];
  private lookup?: Map<string, TreeEntry>;
  private packedLookups = 0;

  constructor(root: string, state?: TreeState) {
    this.root = root;
    this.saved = state;
    this.skipped = new Map(state?.skipped);
  }

  /** A folder always comes before its contents. */
  get entries(): TreeEntry[] {
    this.unpacked ??= entriesOf(this.saved);
    return this.unpacked;
  }

  state(): TreeState {
    return stateOf(this.entries, this.skipped);
  }

  get byPath(): Map<string, TreeEntry> {
    if (!this.lookup) {
      this.lookup = new Map();
      for (const entry of this.entries) this.lookup.set(entry.path, entry);
    }
    return this.lookup;
  }

  /** The size and times of a note's file. A short process asks for a few, which must not cost it the whole tree. */
  stampOf({ path, number }: { path: string; number: number }): FileStamp | undefined {
    const isPacked = this.saved && !this.unpacked && this.packedLookups++ < FEW_LOOKUPS;
    return isPacked ? stampOfNote(this.saved, number) : this.byPath.get(path);
  }

  paths(kind: Kind): string[] {
    return this.entries.filter((entry) => entry.kind === kind).map(({ path }) => path);
  }

  /** Compares the tree with the disk: all of it, or only the paths that a watcher has named. */
  scan(only?: Iterable<string>): TreeChanges {
    const named = only ?? (this.saved && !this.unpacked ? pathsDifferingFrom(this.saved, this.root) : undefined);
    const suspects = named ? [...named].flatMap((path) => this.byPath.get(path) ?? []) : this.entries;
    const touched: TreeEntry[] = [];
    const folders = new Set<string>();
    let rulesChanged = false;
    for (const entry of suspects) {
      if (hasStamp(`${this.root}/${entry.path}`, entry)) continue;
      const stats = this.stat(entry.path);
      if (entry.kind === 'rules') rulesChanged = true;
      if (!stats || kindOf(entry.path, stats) !== entry.kind) folders.add(folderOf(entry.path));
      else if (entry.kind === 'folder') folders.add(entry.path);
      else if (stamp(entry, stats).kind === 'note') touched.push(entry);
    }
    if (folders.size === 0 && !rulesChanged) return { touched, gone: [], relisted: 0 };
    const gone = this.relist(folders, rulesChanged, touched);
    return { touched: touched.filter((entry) => this.byPath.get(entry.path) === entry), gone, relisted: folders.size };
  }

  private stat(path: string): Stats | undefined {
    try {
      return lstatSync(`${this.root}/${path}`, NO_THROW);
    } catch {
      // Its folder has become a file, or unreadable. Listing that folder tells which.
      return undefined;
    }
  }

  /** Lists the changed folders and all new ones, and returns the entries that have gone. */
  private relist(changed: Set<string>, rulesChanged: boolean, touched: TreeEntry[]): TreeEntry[] {
    const rules = new IgnoreRules(this.root, (path) => this.byPath.get(path)?.kind === 'rules');
    const listings = new Map<string, Set<TreeEntry>>();
    const kept: TreeEntry[] = [];
    const gone: TreeEntry[] = [];
    let listAll = rulesChanged;
    // Listing appends new entries, which this loop then reaches too.
    for (const entry of this.entries) {
      const parent = folderOf(entry.path);
      const isListed = listings.get(parent)?.has(entry) ?? this.byPath.get(parent)?.kind === 'folder';
      if (entry.path !== '' && !isListed) {
        if (this.byPath.get(entry.path) === entry) this.byPath.delete(entry.path);
        this.skipped.delete(entry.path);
        gone.push(entry);
        continue;
      }
      kept.push(entry);
      if (entry.kind !== 'folder' || !(listAll || changed.has(entry.path) || entry.ctime === UNSETTLED)) continue;
      const before = IGNORE_FILES.map((name) => this.byPath.get(joinPath(entry.path, name)));
      const children = this.list(entry, rules, touched);
      listings.set(entry.path, children);
      // New rules decide anew what the folders below hold.
      listAll ||= [...children].some((child) => child.kind === 'rules' && !before.includes(child));
    }
    this.unpacked = kept;
    return gone;
  }

  private list(folder: TreeEntry, rules: IgnoreRules, touched: TreeEntry[]): Set<TreeEntry> {
    this.onList(folder.path);
    const stats = this.stat(folder.path);
    if (stats) stamp(folder, stats);
    const children = new Set<TreeEntry>();
    const items = this.readFolder(folder.path);
    for (const name of IGNORE_FILES) {
      if (!items.some((item) => item.name === name)) this.byPath.delete(joinPath(folder.path, name));
    }
    // Ignore files come first, since they govern their neighbours.
    for (const item of items.sort((a, b) => Number(b.name[0] === '.') - Number(a.name[0] === '.'))) {
      const path = joinPath(folder.path, item.name);
      const kind = kindOf(path, item);
      if (!kind || (kind !== 'rules' && (isOutOfSight(item.name) || rules.ignores(path, kind === 'folder')))) continue;
      const known = this.byPath.get(path);
      const entry = known?.kind === kind ? known : this.admit(path, kind, touched);
      children.add(entry);
    }
    return children;
  }

  private admit(path: string, kind: Kind, touched: TreeEntry[]): TreeEntry {
    const entry: TreeEntry = { path, kind, size: 0, mtime: 0, ctime: UNSETTLED, number: -1 };
    const stats = kind === 'folder' ? undefined : this.stat(path);
    if (stats) stamp(entry, stats);
    if (kind === 'note') touched.push(entry);
    this.entries.push(entry);
    this.byPath.set(path, entry);
    return entry;
  }

  private readFolder(path: string): Dirent[] {
    this.skipped.delete(path);
    try {
      return readdirSync(`${this.root}/${path}`, { withFileTypes: true });
    } catch (error) {
      if (path === '') throw error;
      if (systemCode(error) !== 'ENOENT') this.skipped.set(path, asWarning(error, path));
      return [];
    }
  }
}

/** Hidden files and folders (`.git`, `.obsidian`, `.trash`) and installed packages hold no notes. */
export function isOutOfSight(name: string): boolean {
  return name.startsWith('.') || name === 'node_modules';
}

function kindOf(path: string, item: Dirent | Stats): Kind | undefined {
  if (item.isDirectory()) return 'folder';
  if (item.isSymbolicLink()) return 'symlink';
  if (!item.isFile()) return undefined;
  if (isNotePath(path)) return 'note';
  return IGNORE_FILES.some((name) => path === name || path.endsWith(`/${name}`)) ? 'rules' : 'attachment';
}

/** A file changed within one tick of the file system's clock can change again unseen, so its times are not trusted yet. */
function stamp(entry: TreeEntry, { size, mtimeMs, ctimeMs }: Stats): TreeEntry {
  const tick = ctimeMs % 10 === 0 ? 2000 : 20;
  entry.size = size;
  entry.mtime = mtimeMs;
  entry.ctime = Math.abs(Date.now() - ctimeMs) < tick ? UNSETTLED : ctimeMs;
  return entry;
}
