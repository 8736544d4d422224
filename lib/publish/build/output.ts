import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { SheafError } from '../../base/errors.ts';
import { readIfPresent, readState, removeWithEmptyFolders, writeAtomically } from '../../store/system/files.ts';

export type OutputFile = [path: string, content: Buffer];

/** Lists what a build wrote, so that the next one removes those files and no others. */
const LEDGER = '.sheaf-build.json';

function ownFiles(folder: string): string[] {
  const listed = readState<unknown>(join(folder, LEDGER));
  const isInside = (path: unknown): boolean => typeof path === 'string' && !/(?:^|\/)\.|^\/|\\|^\w:/.test(path);
  return Array.isArray(listed) ? listed.filter(isInside) : [];
}

export interface OutputChanges {
  /** Files that are missing or differ. */
  toWrite: OutputFile[];
  /** Files of an earlier build that this one does not have. */
  toRemove: string[];
}

export function compareOutput(folder: string, files: OutputFile[]): OutputChanges {
  const wanted = new Set(files.map(([path]) => path));
  const isEmpty = !existsSync(folder);
  return {
    toWrite: files.filter(([path, content]) => isEmpty || !readIfPresent(join(folder, path))?.equals(content)),
    toRemove: ownFiles(folder).filter((path) => !wanted.has(path) && existsSync(join(folder, path))),
  };
}

/** Writes in order, so the manifest comes after its shards, and removes old files last. */
export function writeOutput(folder: string, files: OutputFile[], onFile: (done: number, total: number) => void): void {
  const { toWrite, toRemove } = compareOutput(folder, files);
  const own = new Set(ownFiles(folder));
  // Some deploy steps drop dot files, so Sheaf's manifest also marks the folder as a build's.
  const isBuild =
    own.size === 0 &&
    ['manifest.json', 'index.json'].some((name) => readState<{ columns?: object }>(join(folder, name))?.columns);
  const foreign = toWrite.find(([path]) => !own.has(path) && !isBuild && existsSync(join(folder, path)));
  if (foreign) {
    throw new SheafError(
      'exists',
      `${join(folder, foreign[0])} was not written by Sheaf, and the build would replace it.`,
      'Remove it, or give --out a folder of its own.',
    );
  }
  const record = (paths: string[]): void => writeAtomically(join(folder, LEDGER), JSON.stringify(paths.sort()));
  const paths = files.map(([path]) => path);
  record([...paths, ...toRemove]);
  // Where case does not count, a renamed page would otherwise be written and then removed.
  const written = new Set(toWrite.map(([path]) => path.toLowerCase()));
  const kept = new Set(paths.map((path) => path.toLowerCase()));
  const respelt = toRemove.filter((path) => kept.has(path.toLowerCase()));
  for (const path of respelt) rmSync(join(folder, path), { force: true });
  const missing =
    respelt.length > 0
      ? files.filter(([path]) => written.has(path.toLowerCase()) || !existsSync(join(folder, path)))
      : toWrite;
  missing.forEach(([path, content], done) => {
    writeAtomically(join(folder, path), content);
    onFile(done + 1, missing.length);
  });
  for (const path of toRemove) if (!respelt.includes(path)) removeWithEmptyFolders(join(folder, path), folder);
  record(paths);
}
