import { existsSync, readdirSync } from 'node:fs';
import { hostname, userInfo } from 'node:os';
import { join } from 'node:path';
import { SheafError } from '../../base/errors.ts';
import { fieldsOf, type GitOptions, type GitResult, git, gitFailure, tryGit, tryGitPatiently } from './git.ts';
import { openOperation, type Repository } from './repository.ts';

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

/** Commits exactly these paths of the vault. Whatever else the user has staged stays staged. */
export async function commitPaths(
  root: string,
  repository: Repository,
  paths: string[],
  message: string,
  warn: (message: string) => void,
  /** git itself listed the paths, so none is ignored. */
  isListedByGit = false,
): Promise<void> {
  const open = openOperation(repository);
  if (open)
    throw new SheafError('git', `A git ${open} is open in this repository.`, `Finish it, or run git ${open} --abort.`);
  const staged = isListedByGit ? paths : await withoutIgnored(root, paths, warn);
  if (staged.length === 0) return;
  await stage(root, staged);
  const args = ['commit', '--quiet', '--cleanup=whitespace', '--message', message];
  const only = await onlyThese(root, repository, staged);
  if (!only) return;
  const result = await tryCommitting(root, [...args, ...only.args], { input: only.input }, warn);
  const isUnchanged = /nothing (?:added )?to commit|no changes added/.test(result.stdout.toString());
  if (result.code !== 0 && !isUnchanged) throw gitFailure(args, result, cureFor(repository));
}

function asInput(paths: string[]): string {
  return paths.map((path) => `./${path}\0`).join('');
}

async function withoutIgnored(root: string, paths: string[], warn: (message: string) => void): Promise<string[]> {
  const checked = await tryGit(root, ['check-ignore', '-z', '--stdin'], {
    input: asInput(paths),
    env: { GIT_LITERAL_PATHSPECS: '0' },
  });
  const ignored = new Set(fieldsOf(checked.stdout.toString()).map((path) => path.slice(2)));
  if (ignored.size > 0)
    warn(`git ignores ${[...ignored].slice(0, 3).join(', ')}, so it is on disk but not in history.`);
  return paths.filter((path) => !ignored.has(path));
}

async function stage(root: string, paths: string[]): Promise<void> {
  // In order, each path goes at the end of the index, and none has to be moved.
  const args = ['update-index', '--add', '--remove', '--replace', '-z', '--stdin'];
  const result = await tryGitPatiently(root, args, { input: asInput(paths.toSorted()) });
  if (result.code !== 0) throw gitFailure(args, result);
}

/**
 * The arguments that limit a commit to `paths`; nothing if none of them has changed. When no other file is staged there
 * are none, which matters: git matches a list of paths in quadratic time.
 */
async function onlyThese(
  root: string,
  { prefix }: Repository,
  paths: string[],
): Promise<{ args: string[]; input?: string } | undefined> {
  const ours = new Set(paths.map((path) => (prefix + path).normalize('NFC')));
  const staged = fieldsOf(await git(root, ['diff', '--cached', '--name-only', '--no-renames', '--no-relative', '-z']));
  const changed = staged.filter((path) => ours.has(path.normalize('NFC')));
  if (changed.length === 0) return undefined;
  if (changed.length === staged.length) return { args: [] };
  const input = changed.map((path) => `${path.slice(prefix.length)}\0`).join('');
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
