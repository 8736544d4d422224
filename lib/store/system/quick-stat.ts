import { lstatSync } from 'node:fs';

export interface FileStamp {
  size: number;
  mtime: number;
  ctime: number;
}

type RawStat = (path: string, bigint: false, request: undefined, throwIfMissing: false) => Float64Array | undefined;

// Node 20 builds four Dates for every stat, which doubles the cost of comparing a large vault. Its raw call gives just
// the numbers. That call is not public, so it is used only on the version whose layout is fixed; later ones need no help.
const rawStat: RawStat | undefined =
  process.versions.node.startsWith('20.') && process.platform !== 'win32' ? rawCall() : undefined;

// Places in the raw call's numbers. A time is its seconds, then its nanoseconds.
const SIZE_AT = 8;
const MTIME_AT = 12;
const CTIME_AT = 14;

function rawCall(): RawStat | undefined {
  try {
    return (process as unknown as { binding(name: string): { lstat: RawStat } }).binding('fs').lstat;
  } catch {
    return undefined;
  }
}

/** Whether a file is there with this size and these times. */
export function hasStamp(file: string, { size, mtime, ctime }: FileStamp): boolean {
  try {
    if (!rawStat) {
      const stats = lstatSync(file, { throwIfNoEntry: false });
      return stats?.size === size && stats.mtimeMs === mtime && stats.ctimeMs === ctime;
    }
    const raw = rawStat(file, false, undefined, false);
    return raw?.[SIZE_AT] === size && milliseconds(raw, MTIME_AT) === mtime && milliseconds(raw, CTIME_AT) === ctime;
  } catch {
    return false;
  }
}

function milliseconds(raw: Float64Array, secondsAt: number): number {
  return (raw[secondsAt] as number) * 1000 + (raw[secondsAt + 1] as number) / 1e6;
}
