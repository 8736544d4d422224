import { binaryPath } from '../lib/system/places.ts';
import type { Store } from '../lib/vault/store.ts';

/** Runs another Sheaf command that outlives this one. */
export async function inBackground(store: Store, args: string[]): Promise<void> {
  const { spawn } = await import('node:child_process');
  const options = { cwd: store.root, detached: true, stdio: 'ignore', windowsHide: true } as const;
  spawn(process.execPath, [binaryPath(), ...args, '--vault', store.root], options)
    .on('error', () => {})
    .unref();
}
