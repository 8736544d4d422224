import { readFileSync } from 'node:fs';
import { git } from '../../store/git/git.ts';
import { currentBranch, openOperation } from '../../store/git/head.ts';
import { originOf } from '../../store/git/log.ts';
import { writeObject } from '../../store/git/objects.ts';
import { findRepository } from '../../store/git/repository.ts';
import type { Origin } from '../../store/merge/conflict-copy.ts';

/** Who wrote the two sides that git has handed to the driver. Nothing if one is in no commit, or git cannot tell. */
export async function driverOrigins(
  top: string,
  path: string,
  theirFile: string,
): Promise<[Origin, Origin] | undefined> {
  try {
    const merged = mergedCommit();
    const ours = merged ? 'HEAD' : await standingCommit(top);
    const theirs = merged ?? (await replayedCommit(top, path, theirFile));
    if (!ours || !theirs) return undefined;
    const origins = await Promise.all([originOf(top, ours, path), originOf(top, theirs, path)]);
    return origins.every(({ time }) => time) ? origins : undefined;
  } catch {
    // The merge itself must not fail for want of a name.
    return undefined;
  }
}

/** During a merge, git names the other side in a variable. */
export function mergedCommit(): string | undefined {
  return Object.keys(process.env)
    .flatMap((name) => /^GITHEAD_([\da-f]+)$/.exec(name)?.[1] ?? [])
    .at(-1);
}

/** A rebase or a cherry-pick does not name its commit. It is one that HEAD lacks, and that gave the file this content. */
async function replayedCommit(top: string, path: string, theirFile: string): Promise<string | undefined> {
  const object = await writeObject(top, readFileSync(theirFile));
  const format = ['--no-show-signature', '--format=%x1e%H', '--raw', '--no-abbrev', '--no-renames'];
  const selection = [`--find-object=${object}`, '--full-history', '--all', '--not', 'HEAD', '--', path];
  const records = (await git(top, ['log', ...format, ...selection])).split('\x1e');
  // git also lists the commit that replaced this content. In a raw line, the new object is followed by A or M.
  const brought = records.find((record) => record.includes(`${object} A\t`) || record.includes(`${object} M\t`));
  return brought?.split('\n')[0];
}

/** In a rebase, HEAD also has this machine's replayed commits, so the side is the commit on which the rebase began. */
async function standingCommit(top: string): Promise<string | undefined> {
  const repository = findRepository(top);
  const isRebasing = repository && (await openOperation(repository)) === 'rebase' && !(await currentBranch(repository));
  if (!isRebasing) return 'HEAD';
  const start = ['--walk-reflogs', '--fixed-strings', '--grep-reflog=(start): checkout ', '--max-count=1'];
  return (await git(top, ['log', '--no-show-signature', '--format=%H', ...start, 'HEAD', '--'])) || undefined;
}
