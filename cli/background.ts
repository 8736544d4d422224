import type { Store } from '../lib/store/store.ts';
import { binaryPath } from '../lib/store/system/places.ts';

/** Runs another Sheaf command that outlives this one. */
export async function inBackground(store: Store, args: string[]): Promise<void> {
  const { spawn } = await import('node:child_process');
  // It does the owner's upkeep, although a hook hands it the agent's variables.
  const env = { ...process.env, SHEAF_AS_OWNER: '1' };
  const options = { cwd: store.root, env, detached: true, stdio: 'ignore', windowsHide: true } as const;
  spawn(process.execPath, [binaryPath(), ...args, '--vault', store.root], options)
    .on('error', () => {})
    .unref();
}
