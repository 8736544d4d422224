import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../../base/attempt.ts';
import { someOf } from '../../base/strings.ts';
import type { GitResult } from './git.ts';
import { asInput, fieldsOf, git, gitFailure, isLockedOut, tryGit, tryGitPatiently } from './git.ts';

/** Keeps git from reading a colon at the start of a name as the magic of a pathspec. */
const HERE = './';

export async function withoutIgnored(
  root: string,
  paths: string[],
  warn: (message: string) => void,
): Promise<string[]> {
  const checked = await tryGit(root, ['check-ignore', '-z', '--stdin'], {
    input: asInput(paths, HERE),
    env: { GIT_LITERAL_PATHSPECS: '0' },
  });
  const ignored = new Set(fieldsOf(checked.stdout.toString()).map((path) => path.slice(HERE.length)));
  if (ignored.size > 0) warn(`git ignores ${someOf([...ignored])}, so it is on disk but not in history.`);
  return paths.filter((path) => !ignored.has(path));
}

/** Where case does not count, the old name of a respelt file still opens it. Only the folder's listing tells. */
export function oldSpellings(root: string, paths: string[]): Set<string> {
  const counts = new Map<string, number>();
  for (const path of paths) counts.set(path.toLowerCase(), (counts.get(path.toLowerCase()) ?? 0) + 1);
  const isListed = (path: string): boolean =>
    path
      .split('/')
      .every((part, depth, parts) => attempt(() => readdirSync(join(root, ...parts.slice(0, depth))))?.includes(part));
  return new Set(paths.filter((path) => counts.get(path.toLowerCase()) !== 1 && !isListed(path)));
}

function updateIndex(root: string, flags: string[], paths: string[]): Promise<GitResult> {
  // In order, each path goes at the end of the index, and none has to be moved.
  return tryGitPatiently(root, ['update-index', ...flags, '-z', '--stdin'], { input: asInput(paths.toSorted(), HERE) });
}

/** Returns the paths that it staged. One below a submodule that is not checked out is left. */
export async function stage(root: string, paths: string[], warn: (message: string) => void): Promise<string[]> {
  const gone = [...oldSpellings(root, paths)];
  if (gone.length > 0) await updateIndex(root, ['--force-remove'], gone);
  let others = paths.filter((path) => !gone.includes(path));
  if (others.length === 0) return gone;
  let result = await updateIndex(root, ['--add', '--remove'], others);
  if (result.code !== 0 && !isLockedOut(result)) {
    // A file may have become a folder, or the reverse, and is then replaced. A submodule must never be.
    const submodules = fieldsOf(await git(root, ['ls-files', '--stage', '-z'])).flatMap(
      (line) => /^160000 [^\t]*\t(.*)/s.exec(line)?.[1] ?? [],
    );
    const inside = others.filter((path) => submodules.some((folder) => path.startsWith(`${folder}/`)));
    if (inside.length > 0)
      warn(`${someOf(inside)} lies in a submodule, and is not committed. Move it out, or commit it there with git.`);
    others = others.filter((path) => !inside.includes(path));
    if (others.length === 0) return gone;
    result = await updateIndex(root, ['--add', '--remove', '--replace'], others);
  }
  if (result.code !== 0) throw gitFailure(['update-index'], result);
  return [...gone, ...others];
}

export async function stagedPaths(root: string): Promise<string[]> {
  const args = ['diff', '--cached', '--name-only', '--no-renames', '--no-relative', '-z'];
  try {
    return fieldsOf(await git(root, args));
  } catch (error) {
    // In a repository that it cannot use, diff complains only of its options. This command gives the cause.
    await git(root, ['rev-parse', '--git-dir']);
    throw error;
  }
}
