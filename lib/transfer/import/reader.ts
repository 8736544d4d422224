import type { Properties } from '../../store/note/frontmatter/yaml-values.ts';

export interface ImportOptions {
  /** The kind of source, where detection would be wrong. */
  kind?: string;
  /** The folder in the vault for new notes. Default: `imports/<name>`, below the project's folder if there is one. */
  folder?: string;
  project?: string;
  type?: string;
  tags?: string[];
  dryRun?: boolean;
  /** Archive the notes whose source is gone. */
  prune?: boolean;
  /** Tables: which column is the `title`, the `body`, the `id` and so on, as `{column: role}`. */
  map?: Record<string, string>;
  /** Tables: how to read `03/04/2026`. */
  dates?: 'dmy' | 'mdy';
  /** Documents: keep the file itself as an attachment. */
  keepOriginal?: boolean;
  /** Folders and sites: path globs. */
  include?: string[];
  exclude?: string[];
  /** Folders and sites: a tag for each path glob. */
  tagPaths?: Record<string, string>;
  maxPages?: number;
  /** The most that may be unpacked or downloaded. */
  maxBytes?: number;
  /** Exports: what to do with a note that is already there and differs. Default: `skip`. */
  onClash?: 'skip' | 'replace' | 'copy';
}

/** One note to be. The importer strips secrets from it, so a reader need not. */
export interface Item {
  /** What it came from, unique and the same on every run: a file, `file#key` or a URL. */
  source: string;
  title?: string;
  body: string;
  properties?: Properties;
  /** The body is a whole markdown file, whose frontmatter is kept as it is written. */
  isWholeFile?: boolean;
  /** Its path below the import's folder. Default: its title. */
  path?: string;
  /** Changes whenever the item does, as `isKnown` is asked. Default: a hash of the item. */
  version?: string;
}

/** What a reader meets. */
export type Finding =
  | { item: Item }
  /** An attachment, by its path below the import's folder. */
  | { attachment: string; bytes: Buffer }
  /** A file of a Sheaf export, which goes back to its own path in the vault, byte for byte. */
  | { restored: string; bytes: Buffer }
  /** It is there and as it was, so it was not read. */
  | { unchanged: string }
  /** `source` names the file and line. `isGone` says that it no longer exists; any other skip rules out pruning it. */
  | { skipped: string; reason: string; isGone?: boolean }
  /** Not all of the source was seen, so nothing may be pruned. */
  | { incomplete: string }
  /** Something for the user to know, such as a guess. */
  | { notice: string };

export interface ReadContext {
  options: ImportOptions;
  /** Whether this version of a source is in the vault already, which spares converting it. */
  isKnown(source: string, version: string): boolean;
  /** Whether the vault has any version of it. */
  has(source: string): boolean;
  /** A folder in the cache for what the reader wants to remember between runs. */
  cacheFolder: string;
  /** The vault's folder, which a source may hold, and must not import. */
  vault: string;
  /** The fingerprints of text that is not to be redacted. */
  harmless?: ReadonlySet<string>;
}

export interface SourceReader {
  /** The name of the default folder, where the source's own name differs from run to run. */
  folderName?: string;
  /** Throws only when nothing of `location`, an absolute path or a URL, can be read. */
  read(location: string, context: ReadContext): AsyncIterable<Finding>;
  /** Whether a run on `location` would have found this source. Default: it is at or below `sourceOf(location)`. */
  covers?(location: string, source: string, options: ImportOptions): boolean;
}
