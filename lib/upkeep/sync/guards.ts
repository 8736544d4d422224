import { relative, resolve, sep } from 'node:path';
import { SheafError } from '../../base/errors.ts';
import { counted, someOf } from '../../base/strings.ts';
import { git } from '../../store/git/git.ts';
import { currentBranch, openOperation } from '../../store/git/head.ts';
import { isAncestor } from '../../store/git/log.ts';
import { listTree, type TreeDiff } from '../../store/git/objects.ts';
import type { Repository } from '../../store/git/repository.ts';
import type { GitSettings } from '../../store/git/settings.ts';
import { isNotePath } from '../../store/note/paths.ts';
import type { Store } from '../../store/store.ts';
import type { Tips } from './upstream.ts';

/** The branch to sync, once it is clear that the user is not in the middle of something. */
export async function branchToSync(repository: Repository): Promise<string> {
  const open = await openOperation(repository);
  if (open)
    throw new SheafError(
      'git',
      `A git ${open} is open in this repository.`,
      `Finish it, or run git ${open} --abort; then sync again.`,
    );
  const branch = await currentBranch(repository);
  if (!branch) {
    throw new SheafError(
      'git',
      'git is on a detached head, not on a branch.',
      'Run git switch main. To keep commits made here, first run git branch rescued.',
    );
  }
  return branch;
}

/** Names the local history, so that no later reset can lose it, and stops. */
async function stopWithRescue(root: string, cause: string, cure: string): Promise<never> {
  const head = await git(root, ['rev-parse', 'HEAD']);
  const rescue = `refs/sheaf/rescue/${head.slice(0, 7)}`;
  await git(root, ['update-ref', rescue, head]);
  throw new SheafError('conflict', `${cause} Nothing was changed, and your history is saved as ${rescue}.`, cure);
}

/** Whether commits that this machine has, and saw on the remote, are gone from there. */
export async function seemsRewritten(
  root: string,
  seen: string | undefined,
  { local, remote }: Tips,
): Promise<boolean> {
  if (!seen) return false;
  const holdsSeen = async (tip?: string): Promise<boolean> =>
    tip === seen || (tip !== undefined && (await isAncestor(root, seen, tip)));
  return !(await holdsSeen(remote)) && (await holdsSeen(local));
}

export function stopAtRewrite(root: string, upstream: string): Promise<never> {
  return stopWithRescue(
    root,
    "The remote's history was rewritten.",
    `To follow it, as after a purge: git reset --hard ${upstream}. To merge your history back in: sheaf sync --accept`,
  );
}

/** Fewer than this are never a mass deletion. */
const FEW = 3;

/** Stops if a change takes away more than half of the notes. Moves do not count. */
export async function assertNoMassDeletion(
  root: string,
  removed: string[],
  added: string[],
  where: 'here' | 'remote',
): Promise<void> {
  const lost = removed.filter(isNotePath).length - added.filter(isNotePath).length;
  if (lost < FEW) return;
  const total = [...(await listTree(root, 'HEAD')).keys()].filter(
    (path) => isNotePath(path) && !path.startsWith('templates/'),
  ).length;
  if (lost * 2 <= total) return;
  const cause =
    where === 'here'
      ? `${counted(lost, 'note')}, most of the vault, are missing from this folder.`
      : `The pull would delete ${counted(lost, 'note')}, most of the vault.`;
  const cure = where === 'here' ? 'Bring them back with git restore.' : 'Check what the other machine did.';
  await stopWithRescue(root, cause, `${cure} If the deletion is meant: sheaf sync --accept`);
}

/** Where git takes its hooks from the work tree, an incoming file would be a command that the next commit runs. */
export function assertNoIncomingHooks({ top }: Repository, settings: GitSettings, { changes }: TreeDiff): void {
  const hooksPath = settings.get('core.hookspath');
  if (!hooksPath) return;
  // Hook managers call the scripts in the folder above their own.
  const [folder = ''] = relative(top, resolve(top, hooksPath)).split(sep);
  const hook = [...changes.values()].find(
    ({ path, after }) => after && (folder === '' || `${path}/`.toLowerCase().startsWith(`${folder.toLowerCase()}/`)),
  );
  if (hook) {
    throw new SheafError(
      'conflict',
      `The pull would change ${hook.path}, and git runs hooks from there (core.hooksPath).`,
      'Read the change, and take it with git pull.',
    );
  }
}

export async function assertAllowed(store: Store, { prefix, top }: Repository): Promise<void> {
  const { commit = prefix === '', sync: allowed = prefix === '' } = (await store.config()).git ?? {};
  if (commit && allowed) return;
  const cause = prefix
    ? `This vault lies inside the repository ${top}, all of which a sync would pull and push.`
    : 'sheaf.yaml turns commits or sync off.';
  throw new SheafError('git', cause, 'Use git itself, or set both git.commit and git.sync to true with sheaf config.');
}

export function obstruction(paths: string[]): SheafError {
  return new SheafError(
    'conflict',
    `The pull would overwrite changes that are not committed: ${someOf(paths, 5)}.`,
    'Sync again. If a file is held back or ignored, first mend or move it.',
  );
}
