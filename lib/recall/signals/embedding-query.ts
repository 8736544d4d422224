import { asWarning, SheafError } from '../../base/errors.ts';
import { Collection, folderFor } from '../../models/embeddings/collection.ts';
import { isPaused, pause } from '../../models/embeddings/pause.ts';
import { type Provider, providerFor, type Settings } from '../../models/embeddings/provider.ts';
import { sendable } from '../../models/embeddings/texts.ts';
import { pack } from '../../models/embeddings/vectors.ts';
import type { ClearedText } from '../../store/gate/cleared.ts';
import { type Match, nearNotes } from './embedding-nearness.ts';
import type { Evidence } from './signal.ts';

const DEADLINE_MS = 1500;
/** How much of what is new since the last `sheaf index` one search takes on. */
const MOST_NOTES_READ = 200;
const MOST_NEW_PASSAGES = 8;

let loaded: Collection | undefined;

/** Runs `work` until the deadline. The race is for a model in this process, which heeds no signal. */
async function beforeDeadline<T>(work: (deadline: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => {
      const cause = `The provider took more than ${DEADLINE_MS / 1000} s.`;
      reject(new SheafError('io', cause, 'Check that it runs, or choose a smaller model.'));
      controller.abort();
    }, DEADLINE_MS);
  });
  try {
    return await Promise.race([work(controller.signal), late]);
  } finally {
    clearTimeout(timer);
  }
}

/** Embeds the question, and in the same request a few new passages. */
async function embedQuestion(
  { store, view, accept }: Evidence,
  question: ClearedText,
  collection: Collection,
  provider: Provider,
  deadline: AbortSignal,
): Promise<number[]> {
  const due = await collection.due(store, view, view.index.catalog.notes().filter(accept), provider, deadline);
  // The notes that changed last have the highest numbers.
  const missing = collection.missingTexts({ ...due, notes: due.notes.slice(-MOST_NOTES_READ).reverse() });
  const fresh = [...missing].slice(0, MOST_NEW_PASSAGES);
  const vectors = await provider.embed([question, ...fresh.map(([, text]) => text)], deadline);
  const { cache } = collection;
  cache.assertFit(vectors);
  const keys = fresh.map(([key]) => key);
  cache.add(keys, vectors.slice(1));
  try {
    cache.save();
  } catch {
    // The index warns about a cache that cannot be written.
  }
  return vectors[0] as number[];
}

/** The notes nearest to the question. It fails only once in a pause; until that ends, it finds nothing at once. */
export async function matchesFor(evidence: Evidence, settings: Settings): Promise<Match[]> {
  const { store, view, query, accept } = evidence;
  const question = sendable(query.text);
  const provider = providerFor(settings);
  const folder = folderFor(store.root, provider);
  if (!question || isPaused(folder)) return [];
  const collection = loaded?.cache.folder === folder ? loaded : new Collection(folder);
  loaded = collection;
  try {
    collection.refresh();
    if (collection.cache.rows.size === 0)
      throw new SheafError('not_found', 'No passage has a vector of this model yet.', 'Run sheaf index.');
    const vector = await beforeDeadline((deadline) =>
      embedQuestion(evidence, question, collection, provider, deadline),
    );
    return nearNotes(collection, view.index, pack(vector), accept);
  } catch (error) {
    pause(folder);
    store.warn(`Searching without embeddings for a minute. ${asWarning(error)}`);
    return [];
  }
}
