import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { contentOf } from '../system/files.ts';
import { asInput, git } from './git.ts';
import { type Entry, indexLine, readObjects, withOwnIndex } from './objects.ts';
import type { Repository } from './repository.ts';

// What git stores of a file need not be its bytes: filters such as git-crypt and git-lfs lie between, and so does the
// conversion of line ends. Only git knows what applies to a path, so both ways go through it.

export interface TreeFile extends Entry {
  /** From the top of the repository. */
  path: string;
}

/** A filter may have to download what it gives, and says nothing while it does. */
const FILTER_DEADLINE = 3_600_000;

/** The attributes that change a file's text, and not just its line ends. */
const CONVERTING = ['filter', 'ident', 'working-tree-encoding'];

/** For each path that has any, its converting attributes as `.gitattributes` would write them. With `index`, by that index alone. */
export async function conversionsOf(
  folder: string,
  paths: string[],
  index?: Record<string, string>,
): Promise<Map<string, string>> {
  const conversions = new Map<string, string>();
  if (paths.length === 0) return conversions;
  const output = await git(folder, ['check-attr', '-z', '--stdin', ...(index ? ['--cached'] : []), ...CONVERTING], {
    env: index,
    input: asInput([...new Set(paths)]),
  });
  const fields = output.split('\0');
  for (let at = 0; at + 2 < fields.length; at += 3) {
    const [path = '', name, value] = fields.slice(at, at + 3);
    if (value === 'unspecified' || value === 'unset') continue;
    const attribute = value === 'set' ? name : `${name}=${value}`;
    conversions.set(path, [conversions.get(path), attribute].filter(Boolean).join(' '));
  }
  return conversions;
}

/** Writes files of the index that `env` names below `folder`, just as a checkout would write them. */
export async function checkOutTo(
  top: string,
  env: Record<string, string>,
  folder: string,
  paths: string[],
): Promise<void> {
  if (paths.length === 0) return;
  const args = ['checkout-index', '--force', '-z', '--stdin', `--prefix=${folder.replaceAll('\\', '/')}/`];
  await git(top, args, { env, input: asInput(paths), deadline: FILTER_DEADLINE });
}

/** The same by the attributes in that index. git prefers those of the work tree, so `folder` stands in for it. */
export function checkOutByOwnAttributes(
  { gitDir }: Repository,
  env: Record<string, string>,
  folder: string,
  paths: string[],
): Promise<void> {
  mkdirSync(folder, { recursive: true });
  return checkOutTo(folder, { ...env, GIT_DIR: gitDir, GIT_WORK_TREE: folder }, folder, paths);
}

/** The readable content of each file, in order, with its stored line ends. `scratch` holds filtered ones for a moment. */
export async function readConverted(top: string, scratch: string, files: TreeFile[]): Promise<Buffer[]> {
  const conversions = await conversionsOf(
    top,
    files.map(({ path }) => path),
  );
  const plain = await readObjects(
    top,
    files.filter(({ path }) => !conversions.has(path)).map(({ object }) => object),
  );
  const converted = new Map<TreeFile, Buffer>();
  let waiting = files.filter(({ path }) => conversions.has(path));
  while (waiting.length > 0) {
    // An index has room for one version of a path, and a disk may not tell two spellings apart.
    const batch = [...new Map(waiting.map((file) => [file.path.toLowerCase(), file])).values()];
    await withOwnIndex(scratch, async (env, folder) => {
      const lines = batch.map((file) => indexLine(file.path, file, file.object.length));
      await git(top, ['update-index', '-z', '--index-info'], { env, input: lines.join('') });
      await checkOutTo(
        top,
        env,
        join(folder, 'files'),
        batch.map(({ path }) => path),
      );
      for (const file of batch) converted.set(file, readFileSync(join(folder, 'files', file.path)));
    });
    waiting = waiting.filter((file) => !converted.has(file));
  }
  return files.map((file) => converted.get(file) ?? plain.get(file.object) ?? Buffer.alloc(0));
}

/** Stores `bytes` as git would for a file at `path`. */
export function writeConverted(top: string, path: string, bytes: Buffer): Promise<string> {
  return git(top, ['hash-object', '-w', `--path=${path}`, '--stdin'], { input: bytes, deadline: FILTER_DEADLINE });
}

/** Whether `object` is these very bytes, which needs no git to tell. */
export function isObjectOf(bytes: Buffer, object: string): boolean {
  const algorithm = object.length === 64 ? 'sha256' : 'sha1';
  return createHash(algorithm).update(`blob ${bytes.length}\0`).update(bytes).digest('hex') === object;
}

/**
 * Those of `paths` whose file git would not store as it is in `tree`, both being from `folder`. A file that is missing
 * agrees with an entry that is missing.
 */
export async function differingFrom(folder: string, tree: Map<string, Entry>, paths: string[]): Promise<string[]> {
  const differing: string[] = [];
  const doubtful: string[] = [];
  for (const path of paths) {
    // On macOS git stores names composed, however the disk spells them.
    const entry = tree.get(path) ?? tree.get(path.normalize('NFC'));
    const bytes = contentOf(join(folder, path));
    if (!entry !== !bytes) differing.push(path);
    else if (entry && bytes && !isObjectOf(bytes, entry.object)) doubtful.push(path);
  }
  if (doubtful.length === 0) return differing;
  // git reads a line in quotes as C would, and takes these paths from the top of the repository.
  const quoted = (path: string): string =>
    `"${join(folder, path).replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"\n`;
  const input = doubtful.map(quoted).join('');
  const objects = (await git(folder, ['hash-object', '--stdin-paths'], { input })).split('\n');
  const objectOf = (path: string): string | undefined => (tree.get(path) ?? tree.get(path.normalize('NFC')))?.object;
  return [...differing, ...doubtful.filter((path, at) => objects[at] !== objectOf(path))];
}
