import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { readState, writeState } from '../../store/system/files.ts';

const PAUSE_MS = 60_000;

/** On disk, since each command and each hook is a new process. */
const pauseFile = (folder: string): string => join(folder, 'paused');
const pausedHere = new Map<string, number>();

/** Whether the provider failed so lately that a search should not wait for it. */
export function isPaused(folder: string): boolean {
  const since = pausedHere.get(folder) ?? readState<number>(pauseFile(folder)) ?? 0;
  return Math.abs(Date.now() - since) < PAUSE_MS;
}

export function pause(folder: string): void {
  try {
    writeState(pauseFile(folder), Date.now());
    pausedHere.delete(folder);
  } catch {
    pausedHere.set(folder, Date.now());
  }
}

export function resume(folder: string): void {
  pausedHere.delete(folder);
  rmSync(pauseFile(folder), { force: true });
}
