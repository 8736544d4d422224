import { existsSync, readdirSync } from 'node:fs';
import { hostname, userInfo } from 'node:os';
import { join } from 'node:path';
import { SheafError } from '../../base/errors.ts';
import { someOf } from '../../base/strings.ts';
import { statOf } from '../system/files.ts';
import { differingFrom } from './conversion.ts';
import { asInput, type GitOptions, type GitResult, gitFailure, tryGitPatiently } from './git.ts';
import { currentBranch, openOperation } from './head.ts';
import { listTree } from './objects.ts';
import type { Repository } from './repository.ts';
import { oldSpellings, stage, stagedPaths, withoutIgnored } from './stage.ts';

function loginName(): string {
  try {
    return userInfo().username;
  } catch {
    // A container may run as a user without a name.
    return 'sheaf';
  }
}

/** Runs a command that makes a commit. Without a git identity it uses the login name, and says so. */
export async function tryCommitting(
  folder: string,
  args: string[],
  options: GitOptions,
  warn: (message: string) => void,
): Promise<GitResult> {
  const result = await tryGitPatiently(folder, args, options);
  if (result.code === 0 || !/identity unknown|tell me who you are|empty ident/i.test(result.stderr)) return result;
  const name = loginName();
  const email = `${name}@${hostname()}`;
  warn(
    `git has no identity here, so the commit is by ${email}. Set one with git config --global user.name and user.email.`,
  );
  const env = {
    ...options.env,
    GIT_AUTHOR_NAME: name,
    GIT_AUTHOR_EMAIL: email,
    GIT_COMMITTER_NAME: name,
    GIT_COMMITTER_EMAIL: email,
  };
  return tryGitPatiently(folder, args, { ...options, env });
}

/**
 * Commits exactly these paths of the vault, and returns those that git then really has. Whatever else the user has staged
 * stays staged.
 */
export async function commitPaths(
  root: string,
  repository: Repository,
  paths: string[],
  message: string,
  warn: (message: string) => void,
  /** git itself listed the paths, so none is ignored. */
  isListedByGit = false,
): Promise<string[]> {
  const open = await openOperation(repository);
  if (open)
    throw new SheafError('git', `A git ${open} is open in this repository.`, `Finish it, or run git ${open} --abort.`);
  const [wanted, stagedBefore] = await Promise.all([
    isListedByGit ? paths : withoutIgnored(root, paths, warn),
    stagedPaths(root),
  ]);
  const stampOf = (path: string): number | undefined => statOf(join(root, path))?.ctimeMs;
  const stamps = new Map(wanted.map((path) => [path, stampOf(path)]));
  const staged = await stage(root, wanted, warn);
  if (staged.length === 0) return [];
  const only = stagedBefore.length === 0 ? { args: [] } : await onlyThese(root, repository, staged);
  if (only) await commit(root, repository, message, only, warn);

  // A hook or a flag in the index can keep a file out of a commit that succeeds.
  const tree = await listTree(root, 'HEAD', staged);
  const gone = oldSpellings(root, staged);
  const missed = new Set(
    (
      await differingFrom(
        root,
        tree,
        staged.filter((path) => !gone.has(path)),
      )
    ).filter((path) => stamps.get(path) === stampOf(path)),
  );
  if (missed.size > 0)
    warn(
      `git did not commit ${someOf([...missed])}. Look for a hook that unstages it, or for a letter other than H in git ls-files -v.`,
    );
  return staged.filter((path) => !missed.has(path));
}

interface Limit {
  args: string[];
  input?: string;
}

async function commit(
  root: string,
  repository: Repository,
  message: string,
  only: Limit,
  warn: (message: string) => void,
): Promise<void> {
  const args = ['commit', '--quiet', '--untracked-files=no', '--cleanup=whitespace', '--message', message];
  const result = await tryCommitting(root, [...args, ...only.args], { input: only.input }, warn);
  const isUnchanged = /nothing (?:added )?to commit|no changes added/.test(result.stdout.toString());
  if (result.code !== 0 && !isUnchanged) throw gitFailure(args, result, cureFor(repository));
  if (result.code === 0 && !(await currentBranch(repository)))
    warn(
      'git is on a detached head, so this commit is on no branch, and leaves the folder at the next switch. Keep it with: git switch -c NAME',
    );
}

/**
 * The arguments that limit a commit to `paths`; nothing if none of them has changed. When no other file is staged there
 * are none, which matters: git matches a list of paths in quadratic time.
 */
async function onlyThese(root: string, { prefix }: Repository, paths: string[]): Promise<Limit | undefined> {
  const ours = new Set(paths.map((path) => (prefix + path).normalize('NFC')));
  const staged = await stagedPaths(root);
  const changed = staged.filter((path) => ours.has(path.normalize('NFC')));
  if (changed.length === 0) return undefined;
  if (changed.length === staged.length) return { args: [] };
  const input = asInput(changed.map((path) => path.slice(prefix.length)));
  return { args: ['--only', '--pathspec-from-file=-', '--pathspec-file-nul'], input };
}

function cureFor({ commonDir }: Repository): string {
  const folder = join(commonDir, 'hooks');
  const hooks = existsSync(folder)
    ? readdirSync(folder).filter((name) => /^(?:pre-commit|.*commit-msg)$/.test(name))
    : [];
  const suspects = hooks.map((name) => `.git/hooks/${name}`).join(' and ') || 'core.hooksPath';
  return `A git hook may have refused the commit: check ${suspects}.`;
}
