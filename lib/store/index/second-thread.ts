import { existsSync } from 'node:fs';
import type { Worker, WorkerOptions } from 'node:worker_threads';
import { packagePath } from '../system/places.ts';

/** Starts a built script on another core, if there is one. Nothing may depend on it: its failure is not reported. */
export function secondThread(name: string, options: WorkerOptions): Worker | undefined {
  // Loaded here, since most processes start no thread.
  const { availableParallelism } = process.getBuiltinModule('node:os');
  const threads = process.getBuiltinModule('node:worker_threads');
  const script = packagePath('dist', name);
  if (availableParallelism() < 2 || !existsSync(script)) return undefined;
  try {
    const worker = new threads.Worker(script, { execArgv: [], ...options });
    worker.on('error', () => {}).unref();
    return worker;
  } catch {
    // Node's permission model can forbid threads.
    return undefined;
  }
}
