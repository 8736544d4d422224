import { mkdirSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../../base/attempt.ts';
import { asInput, gitFailure, tryGit, tryGitPatiently } from '../git/git.ts';
import { headCommit } from '../git/head.ts';
import { diffTrees, emptyTree, indexLine, isSubmodule, MOST_PATHS_NAMED, type TreeDiff } from '../git/objects.ts';
import type { Checkout } from './journal.ts';
import type { Writer } from './writer.ts';

/** Whether the branch is still where a pull that was cut short left it. */
export async function canResume({ store }: Writer, { from }: Checkout): Promise<boolean> {
  return (await headCommit(store.root)) === from;
}

/**
 * The files come first and the branch last. If the user commits in between, the pulled files look like their own edits,
 * which merge with themselves. The other way round, old files would look like a revert.
 * `known` is the difference between the two commits. After a kill, git is asked for it again.
 */
export async function moveBranch({ store }: Writer, { from, to, sparse }: Checkout, known?: TreeDiff): Promise<void> {
  const repository = store.requireRepository();
  const { top } = repository;
  const run = async (args: string[], input?: string): Promise<void> => {
    const result = await tryGitPatiently(top, args, { input });
    if (result.code !== 0) throw gitFailure(args, result);
  };
  const diff = known ?? (await diffTrees(repository, from ?? (await emptyTree(top)), to));
  const changes = [...diff.changes.values()];
  changes.sort((a, b) => Number(Boolean(a.after)) - Number(Boolean(b.after)));
  for (const { path, before, after } of changes) {
    // As in git, a submodule's folder comes and goes, and its content is the submodule's own affair.
    if (after && isSubmodule(after)) attempt(() => mkdirSync(join(top, path), { recursive: true }));
    else if (before && isSubmodule(before)) attempt(() => rmdirSync(join(top, path)));
  }
  const lines = changes.map(({ path, after }) => indexLine(path, after, to.length));
  if (lines.length > 0) await run(['update-index', '-z', '--index-info'], lines.join(''));
  if (sparse.length > 0) await run(['update-index', '-z', '--skip-worktree', '--stdin'], asInput(sparse));
  // Without the files' times in the index, every later status would read them again.
  const landed = changes.flatMap(({ path, after }) => (after && !isSubmodule(after) ? [path] : []));
  if (landed.length > MOST_PATHS_NAMED) await tryGit(top, ['update-index', '-q', '--ignore-submodules', '--refresh']);
  else if (landed.length > 0) await tryGit(top, ['add', '--refresh', '--', ...landed]);
  const updates = from ? `update HEAD ${to} ${from}\nupdate ORIG_HEAD ${from}\n` : `create HEAD ${to}\n`;
  await run(['update-ref', '-m', 'sheaf sync', '--stdin'], updates);
}
