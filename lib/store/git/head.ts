import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { askGit } from './git.ts';
import type { Repository } from './repository.ts';

// Reading these files is far quicker than starting git, but tells the truth only while git keeps its refs in files.

/** What HEAD says, or nothing where refs are kept in another way. git then writes a name that no branch can have. */
function headFile({ gitDir }: Repository): string | undefined {
  const head = readFileSync(join(gitDir, 'HEAD'), 'utf8').trim();
  return /^(?:ref: refs\/heads\/[^.]|[\da-f]{40,}$)/.test(head) ? head : undefined;
}

/** The branch that is checked out, or nothing on a detached head. */
export async function currentBranch(repository: Repository): Promise<string | undefined> {
  const head = headFile(repository) ?? (await askGit(repository.top, ['symbolic-ref', '--quiet', 'HEAD']));
  return /^(?:ref: )?refs\/heads\/(.+)/.exec(head ?? '')?.[1];
}

/** Nothing on a branch that has no commit yet. */
export function headCommit(folder: string): Promise<string | undefined> {
  return askGit(folder, ['rev-parse', '--quiet', '--verify', 'HEAD']);
}

const MARKER_FILES = { MERGE_HEAD: 'merge', 'rebase-merge': 'rebase', 'rebase-apply': 'rebase' };
const MARKER_REFS = { CHERRY_PICK_HEAD: 'cherry-pick', REVERT_HEAD: 'revert' };

/** The git command that the user has begun and not finished. */
export async function openOperation(repository: Repository): Promise<string | undefined> {
  const markers = Object.entries({ ...MARKER_FILES, ...MARKER_REFS });
  const [, open] = markers.find(([marker]) => existsSync(join(repository.gitDir, marker))) ?? [];
  if (open || headFile(repository)) return open;
  for (const [ref, operation] of Object.entries(MARKER_REFS))
    if (await askGit(repository.top, ['rev-parse', '--quiet', '--verify', ref])) return operation;
  return undefined;
}
