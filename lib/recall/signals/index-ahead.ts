import type { Embedded } from '../../models/embeddings/update.ts';
import { readUserConfig } from '../../store/settings/config.ts';
import type { Store } from '../../store/store.ts';
import { fitLatent } from './latent.ts';

export interface IndexResult {
  notes: number;
  latent: 'fitted' | 'current' | 'not needed';
  /** Absent when no provider is set. */
  embeddings?: Embedded;
  warnings: string[];
}

/** Does the slow work that no search waits for. */
export async function index(store: Store): Promise<IndexResult> {
  const view = await store.current();
  const result = { notes: view.index.corpus.noteCount, latent: fitLatent(store, view.index), warnings: [] };
  const { embeddings: settings } = await readUserConfig();
  if (!settings?.provider) return result;
  const { updateEmbeddings } = await import('../../models/embeddings/update.ts');
  const embeddings = await updateEmbeddings(store, view, settings);
  return { ...result, embeddings, warnings: embeddings.failure ? [embeddings.failure] : [] };
}
