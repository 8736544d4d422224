import { readdirSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { asWarning } from '../../base/errors.ts';
import type { IndexedFiles } from '../../store/index/vault-index.ts';
import type { Store } from '../../store/store.ts';
import { readState, writeState } from '../../store/system/files.ts';
import type { VectorCache } from './cache.ts';
import { Collection, folderFor } from './collection.ts';
import { withRetries } from './http.ts';
import { resume } from './pause.ts';
import { providerFor, type Settings } from './provider.ts';

export interface Embedded {
  /** The passages that this run embedded. */
  added: number;
  /** The passages that have a vector now. */
  total: number;
  /** Why it stopped early, and the cure. */
  failure?: string;
}

const BATCH = 32;
const SAVE_EVERY_MS = 2000;
/** Long enough to undo an edit, or come back to a branch or a model, for free. */
const KEEP_UNUSED_MS = 30 * 86_400_000;

/** Embeds every passage that has no vector. What was done before a failure is kept. */
export async function updateEmbeddings(store: Store, files: IndexedFiles, settings: Settings): Promise<Embedded> {
  const { index } = files;
  const provider = providerFor(settings);
  const collection = new Collection(folderFor(store.root, provider));
  const { cache } = collection;
  const result: Embedded = { added: 0, total: 0 };
  collection.refresh();
  let used = new Set<string>();
  try {
    const due = await withRetries(() => collection.due(store, files, index.catalog.notes(), provider));
    const missing = collection.missingTexts(due);
    used = collection.saveKeys(index);
    const [keys, texts] = [[...missing.keys()], [...missing.values()]];
    let savedAt = 0;
    for (let at = 0; at < keys.length; at += BATCH) {
      const vectors = await withRetries(() => provider.embed(texts.slice(at, at + BATCH)));
      cache.add(keys.slice(at, at + BATCH), vectors);
      result.added += vectors.length;
      if (Date.now() - savedAt > SAVE_EVERY_MS) {
        cache.save();
        savedAt = Date.now();
      }
      store.progress('Embedding', result.added, keys.length);
    }
    cache.compact(longUnused(cache, used));
    dropUnusedModels(dirname(cache.folder));
    resume(cache.folder);
  } catch (error) {
    result.failure = `Embedding stopped. ${asWarning(error)}`;
    cache.save();
  }
  return { ...result, total: [...used].filter((key) => cache.rows.has(key)).length };
}

/** Notes when each vector fell out of use, and gives those for which that is long ago. */
function longUnused(cache: VectorCache, used: Set<string>): Set<string> {
  const file = join(cache.folder, 'unused');
  const known = readState<Record<string, number>>(file) ?? {};
  const now = Date.now();
  const unused = [...cache.rows.keys()].filter((key) => !used.has(key));
  writeState(file, Object.fromEntries(unused.map((key) => [key, known[key] ?? now])));
  return new Set(unused.filter((key) => now - (known[key] ?? now) > KEEP_UNUSED_MS));
}

/** Every run writes to its model's folder, so an old folder is that of a model no longer in use. */
function dropUnusedModels(parent: string): void {
  const folders = readdirSync(parent).map((name) => join(parent, name));
  const times = folders.map((folder) => statSync(folder).mtimeMs);
  const latest = Math.max(...times);
  for (const [at, folder] of folders.entries())
    if (latest - (times[at] as number) > KEEP_UNUSED_MS) rmSync(folder, { recursive: true, force: true });
}
