import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { conversionsOf, writeConverted } from '../../store/git/conversion.ts';
import { gitBytes } from '../../store/git/git.ts';
import { listTree, writeObject } from '../../store/git/objects.ts';
import { findRepository } from '../../store/git/repository.ts';
import type { MergedFile } from '../../store/merge/file.ts';
import { compareVersions, isOnePerVault, mergeFile } from '../../store/merge/file.ts';
import { freePath } from '../../store/note/paths.ts';
import { isVault } from '../../store/settings/locate.ts';
import { findUpward, readIfPresent, writeNew } from '../../store/system/files.ts';
import { driverOrigins, mergedCommit } from './driver-origins.ts';

export interface DriverFiles {
  base: string;
  /** Also receives the result. */
  ours: string;
  theirs: string;
  /** The path of the merged file from `top`. */
  path: string;
}

/** git hands a driver the versions as it stores them, and takes the result so. */
async function readVersions(top: string, path: string, files: string[], isConverted: boolean): Promise<Buffer[]> {
  const stored = files.map((file) => readFileSync(file));
  if (!isConverted) return stored;
  const read = async (bytes: Buffer): Promise<Buffer> =>
    bytes.length > 0
      ? gitBytes(top, ['cat-file', '--filters', `--path=${path}`, await writeObject(top, bytes)])
      : bytes;
  return Promise.all(stored.map(read));
}

async function asStored(top: string, path: string, bytes: Buffer): Promise<Buffer> {
  return gitBytes(top, ['cat-file', 'blob', await writeConverted(top, path, bytes)]);
}

/** Sheaf's merge for git to call. A driver cannot add to the merge, so it writes copies as new files, and returns them. */
export async function mergeForGit(top: string, { base, ours, theirs, path }: DriverFiles): Promise<string[]> {
  const inner = relative(top, findUpward(dirname(join(top, path)), isVault) ?? top).replaceAll(sep, '/');
  const prefix = inner === '' || inner.startsWith('..') ? '' : `${inner}/`;
  const isConverted = findRepository(top) !== undefined && (await conversionsOf(top, [path])).has(path);
  const [original, ...sides] = (await readVersions(top, path, [base, ours, theirs], isConverted)) as [
    Buffer,
    Buffer,
    Buffer,
  ];
  const areTwoFiles = original.length === 0 && !isOnePerVault(path) && sides.every(({ length }) => length > 0);
  let merged = areTwoFiles ? keepBoth(top, path, sides) : mergeFile(path, original, sides, prefix);
  if (!areTwoFiles && merged.copies.length > 0)
    merged = mergeFile(path, original, sides, prefix, await driverOrigins(top, path, theirs));
  const incoming = merged.copies.length > 0 ? await incomingPaths(top) : new Set<string>();
  const written = merged.copies.map(([name, content]) => {
    const isTaken = (other: string): boolean =>
      incoming.has(other) || readIfPresent(join(top, other))?.equals(content) === false;
    const free = freePath(name, isTaken);
    if (!existsSync(join(top, free))) writeNew(join(top, free), content, { durable: true });
    return free;
  });
  writeFileSync(ours, isConverted ? await asStored(top, path, merged.bytes) : merged.bytes);
  return written;
}

/** Another machine may have made a copy of the same name, and git gives up a merge that would overwrite a new file. */
async function incomingPaths(top: string): Promise<Set<string>> {
  const commit = mergedCommit();
  return new Set(commit ? (await listTree(top, commit)).keys() : []);
}

/** Two new files of one name. */
function keepBoth(top: string, path: string, sides: [Buffer, Buffer]): MergedFile {
  const [first, second] = sides.toSorted((a, b) => compareVersions(path, a, b)) as [Buffer, Buffer];
  return {
    bytes: first,
    copies: [[freePath(path, (other) => other === path || existsSync(join(top, other))), second]],
  };
}
