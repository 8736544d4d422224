import { existsSync } from 'node:fs';
import { counted } from '../../base/strings.ts';
import { differingFrom } from '../git/conversion.ts';
import { commitMessage, type FileChange, uncommittedFiles } from '../git/log.ts';
import { listTree, MOST_PATHS_NAMED } from '../git/objects.ts';
import { freePath } from '../note/paths.ts';
import { writeNew } from '../system/files.ts';
import type { Committed } from './commit-files.ts';
import { commitFiles } from './commit-files.ts';
import type { Change } from './plan.ts';
import type { Writer } from './writer.ts';

/** What was edited outside Sheaf. */
export async function editedFiles({ store, repository }: Writer, within?: string[]): Promise<FileChange[]> {
  return repository ? uncommittedFiles(store.root, repository.prefix, within) : [];
}

export function commitEdited(writer: Writer, files: FileChange[]): Promise<Committed> {
  const messageFor = (paths: string[]): string =>
    commitMessage(
      `Keep outside edits to ${paths.length === 1 ? paths[0] : counted(paths.length, 'file')}`,
      'outside',
      'user',
    );
  return commitFiles(
    writer,
    files.map(({ path }) => path),
    messageFor,
    { isListedByGit: true },
  );
}

/** Saves text that is about to be discarded and is in no commit: in git if possible, else in Obsidian's `.trash`. */
export async function keepUncommitted(writer: Writer, changes: Change[]): Promise<void> {
  const { store, warn } = writer;
  const paths = new Set(changes.filter(({ before }) => before).map(({ path }) => path));
  if (paths.size === 0) return;
  const isSafe = store.repository() && (await commitAndTell(writer, paths).catch(() => undefined));
  for (const { path, before } of changes) {
    if (!before || isSafe?.(path)) continue;
    const copy = freePath(`.trash/${path}`, (candidate) => existsSync(store.fileOf(candidate)));
    writeNew(store.fileOf(copy), before, { durable: true });
    warn(`git does not have the old text of ${path}, so a copy is in ${copy}.`);
  }
}

/** Commits the outside edits to `paths` if it may, and returns a test for whether git has a file as it is. */
async function commitAndTell(writer: Writer, paths: Set<string>): Promise<(path: string) => boolean> {
  const { root } = writer.store;
  const within = paths.size > MOST_PATHS_NAMED ? undefined : [...paths];
  const edited = (await editedFiles(writer, within)).filter(({ path }) => paths.has(path));
  await commitEdited({ ...writer, warn: () => {} }, edited).catch(() => {});
  const differing = new Set(await differingFrom(root, await listTree(root, 'HEAD', within), [...paths]));
  return (path) => !differing.has(path);
}
