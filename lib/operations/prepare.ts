import { fitLatent } from '../signals/latent.ts';
import type { Store } from '../vault/store.ts';

export interface IndexResult {
  notes: number;
  latent: 'fitted' | 'current' | 'not needed';
  warnings: string[];
}

/** Does the slow work that no search waits for. */
export async function index(store: Store): Promise<IndexResult> {
  const view = await store.current();
  return { notes: view.index.corpus.noteCount, latent: fitLatent(store, view.index), warnings: [] };
}
