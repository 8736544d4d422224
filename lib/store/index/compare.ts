import { lstatSync } from 'node:fs';
import { type FileStamp, stampIn, type TreeState } from './tree-state.ts';

/** A saved tree that is being compared with the disk, perhaps by two threads, which start at its two ends. */
export interface Comparison {
  root: string;
  state: TreeState;
  /** For each entry, 1 once a thread has found it as it was. */
  isSame: Uint8Array;
}

const NO_THROW = { throwIfNoEntry: false };

/** Whether a file is there with this size and these times. */
export function hasStamp(file: string, { size, mtime, ctime }: FileStamp): boolean {
  try {
    const stats = lstatSync(file, NO_THROW);
    return stats?.size === size && stats.mtimeMs === mtime && stats.ctimeMs === ctime;
  } catch {
    return false;
  }
}

/** Gives the paths that differ. It checks all that the other thread has not vouched for, and so never waits for it. */
export function compareFromStart({ root, state, isSame }: Comparison): string[] {
  const { paths } = state;
  const differing: string[] = [];
  for (let index = 0, start = 0; index < isSame.length; index++) {
    const end = index === isSame.length - 1 ? paths.length : paths.indexOf('\0', start);
    if (!isSame[index]) {
      const path = paths.slice(start, end);
      if (hasStamp(`${root}/${path}`, stampIn(state, index))) isSame[index] = 1;
      else differing.push(path);
    }
    start = end + 1;
  }
  return differing;
}

/** Vouches for unchanged entries until it meets the other thread. */
export function compareFromEnd({ root, state, isSame }: Comparison): void {
  const { paths } = state;
  for (let index = isSame.length - 1, end = paths.length; index > 0 && !isSame[index]; index--) {
    const separator = paths.lastIndexOf('\0', end - 1);
    if (hasStamp(`${root}/${paths.slice(separator + 1, end)}`, stampIn(state, index))) isSame[index] = 1;
    end = separator;
  }
}
