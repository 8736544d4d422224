import { setTimeout as sleep } from 'node:timers/promises';
import { SheafError } from '../../base/errors.ts';
import { askGit, git, isLockedOut } from '../../store/git/git.ts';
import { isAncestor } from '../../store/git/log.ts';
import { remoteFailure, tryRemote } from '../../store/git/remote.ts';
import type { GitSettings } from '../../store/git/settings.ts';

export interface Tips {
  /** The name of the branch on the remote. */
  branch: string;
  local?: string;
  remote?: string;
}

const USUAL_BRANCHES = ['main', 'master'];
const LOCK_RETRIES = 4;
const LOCK_PAUSE = 100;
/** How git and the common hosts say that another push came first. */
const PUSHED_FIRST =
  /fetch first|non-fast-forward|cannot lock ref|failed to (?:lock|update ref)|incorrect old value|already exists/;

/** The local branch and its partner on `origin`, as of the last fetch. */
export async function readTips(root: string, localBranch: string, settings: GitSettings): Promise<Tips> {
  const output = await git(root, [
    'for-each-ref',
    '--format=%(refname) %(objectname)',
    'refs/remotes/origin',
    `refs/heads/${localBranch}`,
  ]);
  const refs = new Map(output.split('\n').map((line) => line.split(' ') as [string, string]));
  const remoteTip = (name: string): string | undefined => refs.get(`refs/remotes/origin/${name}`);
  const followsOrigin = settings.get(`branch.${localBranch}.remote`) === 'origin';
  const configured = followsOrigin
    ? settings.get(`branch.${localBranch}.merge`)?.replace('refs/heads/', '')
    : undefined;
  // Two machines may have started the same vault under either usual name.
  const names = [
    configured ?? localBranch,
    ...(USUAL_BRANCHES.includes(configured ?? localBranch) ? USUAL_BRANCHES : []),
  ];
  const branch = names.find(remoteTip) ?? configured ?? localBranch;
  return { branch, local: refs.get(`refs/heads/${localBranch}`), remote: remoteTip(branch) };
}

/** The newest commit of the remote that this branch has taken: `seen` by the last sync, or since then by plain git. */
export async function newestTaken(root: string, seen: string | undefined): Promise<string | undefined> {
  const taken = await askGit(root, ['merge-base', '--fork-point', '@{upstream}']);
  if (!seen) return taken ?? askGit(root, ['rev-parse', '--quiet', '--verify', '@{upstream}']);
  if (!taken || taken === seen) return seen;
  return (await isAncestor(root, seen, taken)) ? taken : seen;
}

export async function fetchOrigin(root: string, settings: GitSettings): Promise<void> {
  if (!settings.has('remote.origin.url')) {
    throw new SheafError('git', 'This vault has no remote to sync with.', `In ${root}, run: git remote add origin URL`);
  }
  const args = ['fetch', '--progress', '--prune', '--no-tags', '--no-recurse-submodules', '--no-auto-gc', 'origin'];
  const result = await tryRemote(root, args, settings);
  if (result.code !== 0) throw remoteFailure(args, result);
}

/** False when another machine pushed first. */
export async function pushTo(root: string, commit: string, branch: string, settings: GitSettings): Promise<boolean> {
  const args = ['push', '--progress', '--no-recurse-submodules', 'origin', `${commit}:refs/heads/${branch}`];
  let result = await tryRemote(root, args, settings);
  // Another push locks the remote's branch only for a moment. A lock that stays was left by a crash.
  for (let attempt = 1; isLockedOut(result); attempt++) {
    if (attempt > LOCK_RETRIES) throw remoteFailure(args, result);
    await sleep(LOCK_PAUSE * attempt);
    result = await tryRemote(root, args, settings);
  }
  if (result.code === 0) return true;
  if (PUSHED_FIRST.test(result.stderr)) return false;
  throw remoteFailure(args, result);
}

export async function setUpstream(
  root: string,
  localBranch: string,
  branch: string,
  settings: GitSettings,
): Promise<void> {
  const wanted = { remote: 'origin', merge: `refs/heads/${branch}` };
  for (const [key, value] of Object.entries(wanted)) {
    if (settings.get(`branch.${localBranch}.${key}`) !== value)
      await git(root, ['config', '--local', `branch.${localBranch}.${key}`, value]);
  }
}

/** How many commits only `local` has, and how many only `remote`. */
export async function countApart(root: string, { local, remote }: Tips): Promise<{ ahead: number; behind: number }> {
  if (local === remote) return { ahead: 0, behind: 0 };
  if (!local || !remote) {
    const count = Number(await git(root, ['rev-list', '--count', local ?? remote ?? '']));
    return local ? { ahead: count, behind: 0 } : { ahead: 0, behind: count };
  }
  const [ahead = 0, behind = 0] = (await git(root, ['rev-list', '--left-right', '--count', `${local}...${remote}`]))
    .split('\t')
    .map(Number);
  return { ahead, behind };
}
