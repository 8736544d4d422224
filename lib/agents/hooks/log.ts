import { join } from 'node:path';
import { timestamp } from '../../store/note/dates.ts';
import { readState, writeState } from '../../store/system/files.ts';
import { cacheFolder } from '../../store/system/places.ts';

export interface HookFailure {
  at: string;
  event: string;
  cause: string;
}

const KEPT = 20;
const logFile = (): string => join(cacheFolder(), 'hook-failures.json');

/** A hook must not disturb its agent, so what went wrong is kept for `doctor`. */
export function logHookFailure(event: string, cause: string): void {
  try {
    writeState(logFile(), [...hookFailures(), { at: timestamp(), event, cause }].slice(-KEPT));
  } catch {
    // There is nobody left to tell.
  }
}

export function hookFailures(): HookFailure[] {
  return readState<HookFailure[]>(logFile()) ?? [];
}

export function clearHookFailures(): void {
  writeState(logFile(), []);
}
