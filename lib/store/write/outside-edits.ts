import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { counted, lineAt } from '../../base/strings.ts';
import { commitPaths } from '../git/commit.ts';
import { commitMessage, type FileChange, readAt, uncommittedFiles } from '../git/log.ts';
import { listTree, readObjects } from '../git/objects.ts';
import { decode } from '../note/encoding.ts';
import { MAX_NOTE_BYTES } from '../note/limits.ts';
import { freePath } from '../note/paths.ts';
import { allowAdvice } from '../secrets/credential.ts';
import { findCredentials } from '../secrets/credentials.ts';
import { harmlessIn } from '../secrets/harmless.ts';
import { writeNew } from '../system/files.ts';
import type { Change } from './plan.ts';
import type { Writer } from './writer.ts';

function textOf(bytes: Buffer | undefined): string {
  try {
    return bytes ? decode(bytes, '').text : '';
  } catch {
    // An image or another binary file.
    return '';
  }
}

/** The paths that may be committed. A file into which someone has typed a credential is named and held back. */
export async function withoutNewCredentials({ store, warn }: Writer, paths: string[]): Promise<string[]> {
  const safe: string[] = [];
  const textInGit = async (path: string): Promise<string> => textOf(await readAt(store.root, 'HEAD', path));
  const harmless = await harmlessIn(store);
  let movedText: string | undefined;
  for (const path of paths) {
    const file = join(store.root, path);
    const stats = lstatSync(file, { throwIfNoEntry: false });
    const text = stats?.isFile() && stats.size <= MAX_NOTE_BYTES ? textOf(readFileSync(file)) : '';
    const found = findCredentials(text, harmless);
    if (found.length > 0 && movedText === undefined) {
      // git has a moved note's text under its old name.
      movedText = '';
      for (const other of paths) if (!existsSync(join(store.root, other))) movedText += await textInGit(other);
    }
    const committed = found.length > 0 ? `${await textInGit(path)}\n${movedText}` : '';
    const fresh = found.find(({ start, end }) => !committed.includes(text.slice(start, end)));
    if (!fresh) safe.push(path);
    else
      warn(
        `Held back ${path}: line ${lineAt(text, fresh.start)} looks like a credential (${fresh.kind}). Remove it, or commit the file yourself with git. ${allowAdvice(text.slice(fresh.start, fresh.end))}`,
      );
  }
  return safe;
}

/** What was edited outside Sheaf. */
export async function editedFiles({ store, repository }: Writer, within?: string[]): Promise<FileChange[]> {
  const files = repository ? await uncommittedFiles(store.root, repository.prefix, within) : [];
  // A path that ends in a slash is another repository inside this one.
  return files.filter(({ path }) => !/\/$|(?:^|\/)\.sheaf-.*\.tmp$/.test(path));
}

/** Commits outside edits, and returns the paths that were committed and those held back. */
export async function commitEdited(
  writer: Writer,
  files: FileChange[],
): Promise<{ committed: string[]; heldBack: string[] }> {
  const { store, repository, warn } = writer;
  const paths = files.map(({ path }) => path);
  const committed = await withoutNewCredentials(writer, paths);
  if (repository && committed.length > 0) {
    const subject = `Keep outside edits to ${committed.length === 1 ? committed[0] : counted(committed.length, 'file')}`;
    await commitPaths(store.root, repository, committed, commitMessage(subject, 'outside', 'user'), warn, true);
  }
  const done = new Set(committed);
  return { committed, heldBack: paths.filter((path) => !done.has(path)) };
}

/** Saves text that is about to be discarded and is in no commit: in git if possible, else in Obsidian's `.trash`. */
export async function keepUncommitted(writer: Writer, changes: Change[]): Promise<void> {
  const { store, warn } = writer;
  const paths = new Set(changes.filter(({ before }) => before).map(({ path }) => path));
  if (paths.size === 0) return;
  const isSafe = await commitAndTell(writer, paths).catch(() => undefined);
  for (const { path, before } of changes) {
    if (!before || isSafe?.(path, before)) continue;
    const copy = freePath(`.trash/${path}`, (candidate) => existsSync(store.fileOf(candidate)));
    writeNew(store.fileOf(copy), before, { durable: true });
    warn(`git does not have the old text of ${path}, so a copy is in ${copy}.`);
  }
}

/** Commits the outside edits to `paths` if it may, and returns a test for whether git has a file's bytes. */
async function commitAndTell(writer: Writer, paths: Set<string>): Promise<(path: string, bytes: Buffer) => boolean> {
  const { root } = writer.store;
  // git matches a long list of paths slowly.
  const within = paths.size > 100 ? undefined : [...paths];
  const edited = (await editedFiles(writer, within)).filter(({ path }) => paths.has(path));
  await commitEdited({ ...writer, warn: () => {} }, edited).catch(() => {});
  const tree = await listTree(root, 'HEAD', within);
  const contents = await readObjects(
    root,
    [...paths].flatMap((path) => tree.get(path)?.object ?? []),
  );
  // git may store other line ends than the file has.
  const comparable = (bytes?: Buffer): string | undefined => bytes?.toString('latin1').replaceAll('\r\n', '\n');
  return (path, bytes) => comparable(contents.get(tree.get(path)?.object ?? '')) === comparable(bytes);
}
