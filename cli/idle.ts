import { join } from 'node:path';
import { asWarning } from '../lib/base/errors.ts';
import { DAY } from '../lib/store/note/dates.ts';
import type { Store } from '../lib/store/store.ts';
import { readState, writeState } from '../lib/store/system/files.ts';
import { machineName } from '../lib/store/system/machine.ts';
import { inBackground } from './background.ts';

const QUIET = 10 * 60_000;

/** Starts the day's tidy if this is the machine for it and nobody has asked anything for a while. Tells whether it did. */
export async function tidyIfIdle(store: Store, lastRequest: number): Promise<boolean> {
  const file = join(store.stateFolder(), 'tidied.json');
  try {
    const { machine } = (await store.config()).tidy ?? {};
    const isDue = Date.now() - lastRequest >= QUIET && Date.now() - (readState<number>(file) ?? 0) >= DAY;
    if (!isDue || !machine || machine !== machineName()) return false;
    writeState(file, Date.now());
    // In a process of its own, so that a request that comes meanwhile does not wait.
    await inBackground(store, ['tidy', '--apply']);
    return true;
  } catch (error) {
    store.warn(asWarning(error));
    return false;
  }
}
