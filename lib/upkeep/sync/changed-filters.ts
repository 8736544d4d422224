import { posix } from 'node:path';
import { SheafError } from '../../base/errors.ts';
import { someOf } from '../../base/strings.ts';
import { ATTRIBUTES_FILE, filterIn } from '../../store/git/attributes.ts';
import { conversionsOf } from '../../store/git/conversion.ts';
import { git } from '../../store/git/git.ts';
import { type TreeDiff, withOwnIndex } from '../../store/git/objects.ts';
import type { Repository } from '../../store/git/repository.ts';

/** A merge reads both sides by this machine's attributes, so it would take what the remote has begun to encrypt for text. */
export async function assertSameFilters(
  { top }: Repository,
  scratch: string,
  theirs: string,
  [ourDiff, theirDiff]: [TreeDiff, TreeDiff],
): Promise<void> {
  const changed = [...theirDiff.changes.keys()];
  if (!changed.some((path) => posix.basename(path) === ATTRIBUTES_FILE)) return;
  const contested = changed.filter((path) => ourDiff.changes.get(path)?.after && theirDiff.changes.get(path)?.after);
  if (contested.length === 0) return;
  const here = await conversionsOf(top, contested);
  const there = await withOwnIndex(scratch, async (env) => {
    await git(top, ['read-tree', theirs], { env });
    return conversionsOf(top, contested, env);
  });
  const unreadable = contested.filter((path) => filterIn(there.get(path)) && there.get(path) !== here.get(path));
  if (unreadable.length === 0) return;
  throw new SheafError(
    'conflict',
    `Both sides changed ${someOf(unreadable)}, which the remote now stores with ${there.get(unreadable[0] ?? '')}. Your own commits hold it unfiltered.`,
    `Set that filter up here, take the remote's .gitattributes with git checkout ${theirs.slice(0, 12)} -- .gitattributes, and sync again. To keep your commits off the remote, copy your changes into a new clone instead.`,
  );
}
