import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { commitPaths } from '../git/commit.ts';
import { commitMessage, readAt, uncommittedPaths } from '../git/log.ts';
import { decode } from '../note/encoding.ts';
import { MAX_NOTE_BYTES } from '../note/limits.ts';
import { freePath } from '../note/paths.ts';
import { findCredentials } from '../note/secrets.ts';
import { writeNew } from '../system/files.ts';
import { counted, lineAt } from '../text/plain.ts';
import type { Change, WriteSession } from './write.ts';

function textOf(bytes: Buffer | undefined): string {
  try {
    return bytes ? decode(bytes, '').text : '';
  } catch {
    // An image or another binary file.
    return '';
  }
}

/** The paths that may be committed. A file into which someone has typed a credential is named and held back. */
export async function withoutNewCredentials({ store, warn }: WriteSession, paths: string[]): Promise<string[]> {
  const safe: string[] = [];
  const textInGit = async (path: string): Promise<string> => textOf(await readAt(store.root, 'HEAD', path));
  let movedText: string | undefined;
  for (const path of paths) {
    const file = join(store.root, path);
    const stats = lstatSync(file, { throwIfNoEntry: false });
    const text = stats?.isFile() && stats.size <= MAX_NOTE_BYTES ? textOf(readFileSync(file)) : '';
    const found = findCredentials(text);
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
        `Held back ${path}: line ${lineAt(text, fresh.start)} looks like a credential (${fresh.kind}). Remove it, or commit the file yourself with git.`,
      );
  }
  return safe;
}

/** Commits what was edited outside Sheaf, and returns the paths that were committed and those held back. */
export async function commitOutsideEdits(
  session: WriteSession,
  within?: string[],
): Promise<{ committed: string[]; heldBack: string[] }> {
  const { store, repository, warn } = session;
  if (!repository) return { committed: [], heldBack: [] };
  // A path that ends in a slash is another repository inside this one.
  const paths = (await uncommittedPaths(store.root, repository.prefix, within)).filter(
    (path) => !/\/$|(?:^|\/)\.sheaf-.*\.tmp$/.test(path),
  );
  const committed = await withoutNewCredentials(session, paths);
  if (committed.length > 0) {
    const subject = `Keep outside edits to ${committed.length === 1 ? committed[0] : counted(committed.length, 'file')}`;
    await commitPaths(store.root, repository, committed, commitMessage(subject, 'outside', 'user'), warn);
  }
  const done = new Set(committed);
  return { committed, heldBack: paths.filter((path) => !done.has(path)) };
}

/** Saves text that is about to be discarded and is in no commit: in git if possible, else in Obsidian's `.trash`. */
export async function keepUncommitted(session: WriteSession, changes: Change[]): Promise<void> {
  const { store, repository, warn } = session;
  const existing = changes.filter(({ before }) => before);
  if (existing.length === 0) return;
  const paths = existing.map(({ path }) => path);
  const isClean = await commitOutsideEdits({ ...session, warn: () => {} }, paths.length > 100 ? undefined : paths).then(
    ({ heldBack }) =>
      (path: string) =>
        repository !== undefined && !heldBack.includes(path),
    () => () => false,
  );
  for (const { path, before } of existing) {
    // A file that git ignores looks clean too, but is in no commit.
    const inGit = store.repository() && (await readAt(store.root, 'HEAD', path));
    if (!before || (inGit && (isClean(path) || inGit.equals(before)))) continue;
    const copy = freePath(`.trash/${path}`, (candidate) => existsSync(store.fileOf(candidate)));
    writeNew(store.fileOf(copy), before, { durable: true });
    warn(`git does not have the old text of ${path}, so a copy is in ${copy}.`);
  }
}
