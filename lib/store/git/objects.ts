import { mkdirSync, mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { removeFolder } from '../system/files.ts';
import { fieldsOf, git, gitBytes } from './git.ts';
import type { Repository } from './repository.ts';

export const MOST_PATHS_NAMED = 100;

/** A file in a tree. */
export interface Entry {
  mode: string;
  object: string;
}

export interface TreeChange {
  path: string;
  before?: Entry;
  after?: Entry;
}

export interface TreeDiff {
  /** By path from the top of the repository. A rename is here as a removal and an addition. */
  changes: Map<string, TreeChange>;
  /** What git takes for renames, from the old path to the new. */
  renames: Map<string, string>;
}

export async function diffTrees({ top, gitDir }: Repository, from: string, to: string): Promise<TreeDiff> {
  // git would first read the whole index, which takes longer than comparing the trees. A missing one counts as empty.
  const env = { GIT_INDEX_FILE: join(gitDir, 'sheaf-no-index') };
  const fields = fieldsOf(
    await git(top, ['diff-tree', '-r', '-z', '--raw', '--no-abbrev', '--find-renames', from, to], { env }),
  );
  const diff: TreeDiff = { changes: new Map(), renames: new Map() };
  const entry = (mode = '', object = ''): Entry | undefined => (/^0+$/.test(mode) ? undefined : { mode, object });
  for (let at = 0; at < fields.length; at += 2) {
    const [oldMode, newMode, oldObject, newObject, status] = (fields[at] as string).slice(1).split(' ');
    const [before, after] = [entry(oldMode, oldObject), entry(newMode, newObject)];
    const path = fields[at + 1] as string;
    if (status?.startsWith('R')) {
      // A rename has one more field: the new path.
      at++;
      const renamedTo = fields[at + 1] as string;
      diff.changes.set(path, { path, before, after: undefined });
      diff.changes.set(renamedTo, { path: renamedTo, after });
      diff.renames.set(path, renamedTo);
    } else {
      diff.changes.set(path, { path, before, after });
    }
  }
  return diff;
}

/** The files of a commit below `folder`, by their path from there. They are at least those `within` these paths. */
export async function listTree(folder: string, revision: string, within: string[] = []): Promise<Map<string, Entry>> {
  // git matches a long list of paths slowly, and a command line has a limit.
  const paths = within.length > MOST_PATHS_NAMED ? [] : within;
  const lines = fieldsOf(await git(folder, ['ls-tree', '-r', '-z', revision, '--', ...paths]));
  return new Map(
    lines.map((line) => {
      const [mode = '', , object = ''] = line.slice(0, line.indexOf('\t')).split(' ');
      return [line.slice(line.indexOf('\t') + 1), { mode, object }];
    }),
  );
}

export function isSubmodule({ mode }: Entry): boolean {
  return mode === '160000';
}

export function isRegularFile({ mode }: Entry): boolean {
  return mode.startsWith('100');
}

/** The content of many objects as git stores it, with one call. `readConverted` gives it as a file would have it. */
export async function readObjects(folder: string, objects: string[]): Promise<Map<string, Buffer>> {
  const wanted = [...new Set(objects)];
  const contents = new Map<string, Buffer>();
  if (wanted.length === 0) return contents;
  const output = await gitBytes(folder, ['cat-file', '--batch'], { input: `${wanted.join('\n')}\n` });
  let at = 0;
  for (const object of wanted) {
    const start = output.indexOf('\n', at) + 1;
    const size = Number(output.toString('utf8', at, start).split(' ').at(-1));
    if (!Number.isNaN(size)) contents.set(object, output.subarray(start, start + size));
    at = Number.isNaN(size) ? start : start + size + 1;
  }
  return contents;
}

export function writeObject(folder: string, bytes: Buffer, type = 'blob'): Promise<string> {
  return git(folder, ['hash-object', '-w', '-t', type, '--stdin'], { input: bytes });
}

/** A line for `update-index -z --index-info`. Without an entry it removes the path, by a hash of zeros. */
export function indexLine(path: string, entry: Entry | undefined, hashLength: number): string {
  const { mode, object } = entry ?? { mode: '0', object: '0'.repeat(hashLength) };
  return `${mode} ${object}\t${path}\0`;
}

/** The tree of `commit` with these files set or removed. */
export async function writeTree(
  { top }: Repository,
  scratch: string,
  commit: string,
  files: Map<string, Entry | undefined>,
): Promise<string> {
  // Removals go first, since a new file may stand where a folder was.
  const lines = [...files]
    .sort(([, a], [, b]) => Number(Boolean(a)) - Number(Boolean(b)))
    .map(([path, entry]) => indexLine(path, entry, commit.length));
  return withOwnIndex(scratch, async (env) => {
    await git(top, ['read-tree', commit], { env });
    await git(top, ['update-index', '-z', '--index-info'], { env, input: lines.join('') });
    return git(top, ['write-tree'], { env });
  });
}

/** Runs `work` with the environment for an empty index in a new folder below `scratch`. The user's index is untouched. */
export async function withOwnIndex<Result>(
  scratch: string,
  work: (env: Record<string, string>, folder: string) => Promise<Result>,
): Promise<Result> {
  mkdirSync(scratch, { recursive: true });
  const folder = mkdtempSync(join(scratch, 'sheaf-index-'));
  return work({ GIT_INDEX_FILE: join(folder, 'index') }, folder).finally(() => removeFolder(folder));
}

export function emptyTree(root: string): Promise<string> {
  return writeObject(root, Buffer.alloc(0), 'tree');
}
