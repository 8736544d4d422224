import { join } from 'node:path';
import type { Store } from '../../store/store.ts';
import { readState, writeState } from '../../store/system/files.ts';

export interface LastSync {
  at: string;
  /** Why it stopped. */
  error?: { code: string; message: string; hint: string };
}

/** What this machine remembers between syncs. */
export interface SyncState {
  last?: LastSync;
  /** The remote branch as last accepted. Any `git fetch` moves git's own record of it, and so could hide a rewrite. */
  seen?: { address: string; tip: string };
}

export function readSyncState(store: Store): SyncState {
  return readState<SyncState>(join(store.stateFolder(), 'sync.json')) ?? {};
}

export function updateSyncState(store: Store, changes: SyncState): void {
  writeState(join(store.stateFolder(), 'sync.json'), { ...readSyncState(store), ...changes });
}
