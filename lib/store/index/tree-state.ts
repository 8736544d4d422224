import { lstatSync } from 'node:fs';

const KINDS = ['folder', 'note', 'attachment', 'symlink', 'rules'] as const;
export type Kind = (typeof KINDS)[number];

export interface FileStamp {
  size: number;
  mtime: number;
  ctime: number;
}

export interface TreeEntry extends FileStamp {
  path: string;
  kind: Kind;
  /** Its number in the index, or -1. */
  number: number;
}

/** The tree in flat arrays, which load far quicker than as many objects. */
export interface TreeState {
  paths: string;
  numbers: Float64Array;
  skipped: [string, string][];
}

const NUMBERS_PER_ENTRY = 5;
/** In place of a time that cannot be trusted yet. */
export const UNSETTLED = -1;

/** Without a state, just the root, which has never been listed. */
export function entriesOf(state: TreeState | undefined): TreeEntry[] {
  const numbers = state?.numbers ?? [];
  return (state?.paths ?? '').split('\0').map((path, index): TreeEntry => {
    const at = index * NUMBERS_PER_ENTRY;
    return {
      path,
      kind: KINDS[numbers[at] ?? 0] as Kind,
      size: numbers[at + 1] ?? 0,
      mtime: numbers[at + 2] ?? 0,
      ctime: numbers[at + 3] ?? UNSETTLED,
      number: numbers[at + 4] ?? -1,
    };
  });
}

export function stateOf(entries: TreeEntry[], skipped: Map<string, string>): TreeState {
  const numbers = new Float64Array(entries.length * NUMBERS_PER_ENTRY);
  entries.forEach(({ kind, size, mtime, ctime, number }, index) => {
    numbers.set([KINDS.indexOf(kind), size, mtime, ctime, number], index * NUMBERS_PER_ENTRY);
  });
  return { paths: entries.map(({ path }) => path).join('\0'), numbers, skipped: [...skipped] };
}

/** A note's size and times, without unpacking every entry. */
export function stampOfNote({ numbers }: TreeState, note: number): FileStamp | undefined {
  for (let at = 0; at < numbers.length; at += NUMBERS_PER_ENTRY) {
    if (numbers[at + 4] !== note) continue;
    return { size: numbers[at + 1] as number, mtime: numbers[at + 2] as number, ctime: numbers[at + 3] as number };
  }
  return undefined;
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

/** The paths whose size or times differ on disk. It keeps no object per file, so an unchanged vault costs no memory. */
export function pathsDifferingFrom({ paths, numbers }: TreeState, root: string): string[] {
  const differing: string[] = [];
  const stamp: FileStamp = { size: 0, mtime: 0, ctime: 0 };
  for (let at = 0, start = 0; at < numbers.length; at += NUMBERS_PER_ENTRY) {
    const end = paths.indexOf('\0', start);
    const path = paths.slice(start, end === -1 ? undefined : end);
    stamp.size = numbers[at + 1] as number;
    stamp.mtime = numbers[at + 2] as number;
    stamp.ctime = numbers[at + 3] as number;
    if (!hasStamp(`${root}/${path}`, stamp)) differing.push(path);
    start = end + 1;
  }
  return differing;
}
