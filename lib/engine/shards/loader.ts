import { messageOf, SheafError } from '../../base/errors.ts';
import { LruCache } from '../../base/lru-cache.ts';
import { INDEX_FORMAT, MANIFEST_FILE, type Manifest } from './format.ts';

/** A base URL, a function from a file name to its parsed JSON, or the object of a single-file index. */
export type IndexSource = string | URL | ((fileName: string) => Promise<unknown>) | object;

type Fetcher = (fileName: string) => Promise<unknown>;

const REBUILD = 'Deploy all files of one sheaf build together, then open the index again.';

function overHttp(base: string): Fetcher {
  return async (fileName) => {
    // Only the manifest changes under its name.
    const init = fileName === MANIFEST_FILE && 'document' in globalThis ? { cache: 'no-cache' as const } : undefined;
    const response = await fetch(`${base.replace(/\/(?:manifest\.json)?$/, '')}/${fileName}`, init);
    if (!response.ok) throw new Error(`HTTP ${response.status}`);
    return response.json();
  };
}

function fetcherFor(source: IndexSource): Fetcher {
  if (typeof source === 'function') return source as Fetcher;
  if (typeof source === 'string' || source instanceof URL) return overHttp(String(source));
  // A JSON module holds its value under `default`.
  const whole = ((source as { default?: unknown })?.default ?? source) as Manifest | undefined;
  return async (fileName) => (fileName === MANIFEST_FILE ? whole : whole?.shards?.[fileName]);
}

/** Loads and checks files. It keeps only finished results: a Worker must not share a request in flight with another. */
export class Loader {
  private readonly fetcher: Fetcher;
  private readonly cache: LruCache<unknown>;

  constructor(source: IndexSource, cacheBytes: number) {
    this.fetcher = fetcherFor(source);
    this.cache = new LruCache(cacheBytes);
  }

  async manifest(): Promise<Manifest> {
    const manifest = (await this.fetch(MANIFEST_FILE)) as Manifest;
    if (manifest.format > INDEX_FORMAT) {
      throw new SheafError(
        'invalid',
        `The index has format ${manifest.format}, and this sheaf/web reads up to ${INDEX_FORMAT}.`,
        'Update the sheaf package.',
      );
    }
    if (!manifest.format || !manifest.terms?.firsts || !manifest.passages?.notes || !manifest.columns)
      throw damaged(MANIFEST_FILE);
    return manifest;
  }

  /** `measure` gives the shard's size in memory, and fails or gives nothing unless it is the shard that was asked for. */
  async shard<Shard>(fileName: string, measure: (shard: Shard) => number | false): Promise<Shard> {
    const known = this.cache.get(fileName);
    if (known) return known as Shard;
    const shard = (await this.fetch(fileName)) as Shard;
    let size: number | false;
    try {
      size = measure(shard);
    } catch {
      size = false;
    }
    if (size === false || Number.isNaN(size)) throw damaged(fileName);
    this.cache.set(fileName, shard, size);
    return shard;
  }

  private async fetch(fileName: string): Promise<unknown> {
    let cause = 'it is missing';
    try {
      const value = await this.fetcher(fileName);
      if (value) return value;
    } catch (error) {
      cause = messageOf(error);
    }
    throw new SheafError('io', `Cannot load ${fileName} of the index: ${cause}.`, REBUILD);
  }
}

export function damaged(fileName: string): SheafError {
  return new SheafError('invalid', `${fileName} of the index is damaged.`, REBUILD);
}

/** Rough bytes of memory beyond the text itself. */
const STRING_OVERHEAD = 32;

/** What these texts count towards the cache's limit. */
export function sizeOf(texts: string[]): number {
  let size = 0;
  for (let at = 0; at < texts.length; at++) size += (texts[at] as string).length + STRING_OVERHEAD;
  return size;
}
