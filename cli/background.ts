import type { Store } from '../lib/store/store.ts';
import { binaryPath } from '../lib/store/system/places.ts';

/** Runs another Sheaf command that outlives this one. */
export async function inBackground(store: Store, args: string[]): Promise<void> {
  const { spawn } = await import('node:child_process');
  const options = { cwd: store.root, detached: true, stdio: 'ignore', windowsHide: true } as const;
  spawn(process.execPath, [binaryPath(), ...args, '--vault', store.root], options)
    .on('error', () => {})
    .unref();
}
