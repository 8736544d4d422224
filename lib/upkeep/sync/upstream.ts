import { SheafError } from '../../base/errors.ts';
import { askGit, git } from '../../store/git/git.ts';
import { isAncestor } from '../../store/git/log.ts';
import type { GitSettings } from '../../store/git/settings.ts';

export interface Tips {
  /** The name of the branch on the remote. */
  branch: string;
  local?: string;
  remote?: string;
}

const USUAL_BRANCHES = ['main', 'master'];

function remotesIn(settings: GitSettings): string[] {
  return [...settings.keys()].flatMap((key) => /^remote\.(.+)\.url$/.exec(key)?.[1] ?? []);
}

/** The remote that a branch follows. One that follows none goes to `origin`, or to the only remote there is. */
export function remoteOf(branch: string | undefined, settings: GitSettings): string | undefined {
  const remotes = remotesIn(settings);
  const own = settings.get(`branch.${branch}.remote`);
  // A dot stands for a branch of this repository.
  if (own && own !== '.') return remotes.includes(own) ? own : undefined;
  return remotes.length === 1 ? remotes[0] : remotes.find((name) => name === 'origin');
}

export function requireRemote(root: string, branch: string, settings: GitSettings): string {
  const remote = remoteOf(branch, settings);
  if (remote) return remote;
  const remotes = remotesIn(settings);
  if (remotes.length === 0)
    throw new SheafError('git', 'This vault has no remote to sync with.', `In ${root}, run: git remote add origin URL`);
  throw new SheafError(
    'git',
    `The branch ${branch} follows none of the remotes ${remotes.join(', ')}.`,
    `Choose one, as in: git config branch.${branch}.remote ${remotes[0]}`,
  );
}

/** The branch on `remote` that `branch` is set to follow. */
export function upstreamOf(branch: string, remote: string, settings: GitSettings): string | undefined {
  const follows = settings.get(`branch.${branch}.remote`) === remote;
  return follows ? settings.get(`branch.${branch}.merge`)?.replace('refs/heads/', '') : undefined;
}

/**
 * The local branch and its partner on the remote, as of the last fetch. `askDefault` gives the remote's default branch,
 * which a vault joins when its only branch follows nothing and has no namesake there.
 */
export async function readTips(
  root: string,
  localBranch: string,
  remote: string,
  settings: GitSettings,
  askDefault?: () => Promise<string | undefined>,
): Promise<Tips> {
  const output = await git(root, [
    'for-each-ref',
    '--format=%(refname) %(objectname)',
    `refs/remotes/${remote}`,
    'refs/heads',
  ]);
  const refs = new Map(output.split('\n').map((line) => line.split(' ') as [string, string]));
  const namesBelow = (folder: string): string[] =>
    [...refs.keys()]
      .filter((ref) => ref.startsWith(folder) && ref !== `${folder}HEAD`)
      .map((ref) => ref.slice(folder.length));
  const [locals, theirs] = [namesBelow('refs/heads/'), namesBelow(`refs/remotes/${remote}/`)];
  const upstream = upstreamOf(localBranch, remote, settings);
  const own = upstream ?? localBranch;
  const candidates = [own];
  if (!upstream && !theirs.includes(own) && theirs.length > 0) {
    // A side branch must not pour into one that another branch here stands for.
    const isFree = (name: string): boolean =>
      !locals.some((other) => other !== localBranch && (upstreamOf(other, remote, settings) ?? other) === name);
    // A bare repository's default may be a branch that nobody ever pushed.
    const defaults = [(await askDefault?.()) ?? [], theirs.length === 1 ? theirs : USUAL_BRANCHES].flat();
    candidates.push(
      ...defaults
        .filter((name) => theirs.includes(name))
        .slice(0, 1)
        .filter(isFree),
    );
  }
  // The remote may have renamed its branch from one usual name to the other.
  if (USUAL_BRANCHES.includes(own)) candidates.push(...USUAL_BRANCHES);
  const branch = candidates.find((name) => theirs.includes(name)) ?? own;
  return { branch, local: refs.get(`refs/heads/${localBranch}`), remote: refs.get(`refs/remotes/${remote}/${branch}`) };
}

/** The newest commit of the remote that this branch has taken: `seen` by the last sync, or since then by plain git. */
export async function newestTaken(root: string, seen: string | undefined): Promise<string | undefined> {
  const taken = await askGit(root, ['merge-base', '--fork-point', '@{upstream}']);
  if (!seen) return taken ?? askGit(root, ['rev-parse', '--quiet', '--verify', '@{upstream}']);
  if (!taken || taken === seen) return seen;
  return (await isAncestor(root, seen, taken)) ? taken : seen;
}

/** A branch that follows another one here keeps doing so. */
export async function setUpstream(
  root: string,
  localBranch: string,
  remote: string,
  branch: string,
  settings: GitSettings,
): Promise<void> {
  if (settings.get(`branch.${localBranch}.remote`) === '.') return;
  for (const [key, value] of Object.entries({ remote, merge: `refs/heads/${branch}` })) {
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
