import type { Store } from '../store.ts';

/** The fingerprints that the user has allowed. Settings that cannot be read allow nothing, and fail nothing here. */
export async function harmlessIn(store: Pick<Store, 'config'>): Promise<ReadonlySet<string>> {
  const config = await store.config().catch(() => undefined);
  return new Set(config?.harmless);
}
