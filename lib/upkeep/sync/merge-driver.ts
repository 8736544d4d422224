import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import type { NewFile } from '../../store/merge/conflict-copy.ts';
import { compareVersions, isOnePerVault, mergeFile } from '../../store/merge/file.ts';
import { freePath } from '../../store/note/paths.ts';
import { isVault } from '../../store/settings/locate.ts';
import { findUpward, readIfPresent, writeNew } from '../../store/system/files.ts';

export interface DriverFiles {
  base: string;
  /** Also receives the result. */
  ours: string;
  theirs: string;
  /** The path of the merged file from `top`. */
  path: string;
}

/** Sheaf's merge for git to call. A driver cannot add to the merge, so it writes copies as new files, and returns them. */
export function mergeForGit(top: string, { base, ours, theirs, path }: DriverFiles): string[] {
  const inner = relative(top, findUpward(dirname(join(top, path)), isVault) ?? top).replaceAll(sep, '/');
  const prefix = inner === '' || inner.startsWith('..') ? '' : `${inner}/`;
  const original = readFileSync(base);
  const [first, second] = [readFileSync(ours), readFileSync(theirs)].sort((a, b) => compareVersions(path, a, b)) as [
    Buffer,
    Buffer,
  ];
  const areTwoFiles = original.length === 0 && !isOnePerVault(path) && second.length > 0 && first.length > 0;
  const namesake: NewFile = [freePath(path, (other) => other === path || existsSync(join(top, other))), second];
  const { bytes, copies } = areTwoFiles
    ? { bytes: first, copies: [namesake] }
    : mergeFile(path, original, [first, second], prefix);
  const written = copies.map(([name, content]) => {
    const free = freePath(name, (other) => readIfPresent(join(top, other))?.equals(content) === false);
    if (!existsSync(join(top, free))) writeNew(join(top, free), content, { durable: true });
    return free;
  });
  writeFileSync(ours, bytes);
  return written;
}
