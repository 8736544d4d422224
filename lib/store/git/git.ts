import { setTimeout as sleep } from 'node:timers/promises';
import { simpleGit } from 'simple-git';
import { messageOf, SheafError } from '../../base/errors.ts';

export interface GitResult {
  code: number;
  stdout: Buffer;
  stderr: string;
}

export interface GitOptions {
  input?: string | Buffer;
  env?: Record<string, string>;
  /** Milliseconds without any output after which git is stopped. */
  deadline?: number;
}

const DEFAULT_DEADLINE = 120_000;
// Sheaf may be started by a hook of another repository, whose location must not leak into these calls.
const FOREIGN_REPOSITORY =
  /^GIT_(?:DIR|WORK_TREE|INDEX_FILE|PREFIX|COMMON_DIR|OBJECT_DIRECTORY|NAMESPACE|\w*PATHSPECS|CONFIG_PARAMETERS)$/;
const UNATTENDED = {
  GIT_TERMINAL_PROMPT: '0',
  GCM_INTERACTIVE: 'never',
  GIT_LITERAL_PATHSPECS: '1',
  GIT_OPTIONAL_LOCKS: '0',
  // Without a terminal, git-lfs would upload in silence, and be taken for stuck.
  GIT_LFS_FORCE_PROGRESS: '1',
  LANGUAGE: 'en',
  LC_MESSAGES: 'C',
};

/** Runs git without prompts and returns how it ended. Only a missing git, a missed deadline or a failed filter throws. */
export async function tryGit(folder: string, args: string[], options: GitOptions = {}): Promise<GitResult> {
  const inherited = Object.entries(process.env).filter(([name]) => !FOREIGN_REPOSITORY.test(name));
  const env = { ...Object.fromEntries(inherited), ...UNATTENDED, ...options.env };
  let result: GitResult | undefined;
  let failure: unknown;
  const client = simpleGit({
    baseDir: folder,
    // A note keeps the line ends that it was saved with, which this setting would refuse to commit.
    config: ['core.safecrlf=false'],
    timeout: { block: options.deadline ?? DEFAULT_DEADLINE },
    // The environment is the user's own, and the settings that Sheaf passes are constants.
    allowEnvironment: Object.keys(env),
    allowConfig: ['*'],
    unsafe: { allowUnsafeConfigEnvCount: true, allowUnsafeMergeDriver: true, allowUnsafeSignatureTrust: true },
    input: () => options.input,
    errors: (error, { exitCode, stdOut, stdErr }) => {
      failure = error;
      result = { code: exitCode, stdout: Buffer.concat(stdOut), stderr: Buffer.concat(stdErr).toString() };
      return undefined;
    },
  });
  // simple-git sleeps for 50 ms after a command that printed nothing, and no option of it turns that off. An empty
  // chunk does. Should it stop doing so, only time is lost; docs/architecture.md says how much.
  client.env(env).outputHandler((_, stdout) => stdout.once('end', () => stdout.emit('data', Buffer.alloc(0))));
  await client.raw(args).catch((error) => {
    failure = error;
  });
  if (/block timeout/.test(messageOf(failure))) {
    throw new SheafError('git', `git ${args[0]} did not answer in time.`, 'Run it yourself to see what it waits for.');
  }
  if (!result || result.code < 0) {
    throw new SheafError(
      'git',
      `git could not be run (${messageOf(failure).split('\n')[0]}).`,
      'Install git and put it on the PATH.',
    );
  }
  // git goes on without a filter that is not `required`, and would take ciphertext for text, or the reverse.
  if (FILTER_FAILED.test(result.stderr)) throw gitFailure(args, result);
  return result;
}

const FILTER_FAILED = /^(?:error|fatal): .*(?:external filter .* failed|(?:clean|smudge) filter .* failed)/m;
/** git cannot work in this repository at all, whatever it was asked. */
const UNUSABLE =
  /dubious ownership|unsafe repository|not a git repository|bad config|repository extension|repo version|Permission denied/i;
const LOCK_TAKEN = /\.lock': File exists/;

/** Whether git failed because another git holds one of its lock files. */
export function isLockedOut({ code, stderr }: GitResult): boolean {
  return code !== 0 && LOCK_TAKEN.test(stderr);
}

/** How git-lfs says that a folder, or a server, does not have the content of a large file. */
export const LFS_OBJECT_LACKING = /remote missing object|\[[\da-f]{64}\] .*\[404\]/;
export const UPLOAD_LFS_OBJECTS =
  'On a machine that has the content, run git lfs push --all with the name of the remote. Then try again.';

/** git's own advice names the repository that it distrusts, which may be a remote, in quotes for the shell. */
function cureForOwnership(output: string): string {
  const command = /git config --global --add safe\.directory .+/.exec(output)?.[0];
  const cure = command ? `run: ${command}` : "add its path to git's global setting safe.directory.";
  return `Another user owns this folder. If you trust it, ${cure}`;
}

const CURES: [symptom: RegExp, cure: string | ((output: string) => string)][] = [
  [LOCK_TAKEN, 'If no other git is running, delete that lock file.'],
  [
    /failed to sign|gpg|signing ?key|ssh-keygen|load (?:public )?key/i,
    'Unlock or mend your signing key, or run: git config commit.gpgsign false',
  ],
  [/dubious ownership|unsafe repository/, cureForOwnership],
  [LFS_OBJECT_LACKING, UPLOAD_LFS_OBJECTS],
  [FILTER_FAILED, 'Install or unlock the program behind that filter, such as git-crypt or git-lfs.'],
  [/No space left|File too large/, 'Free some space.'],
  [/Permission denied|insufficient permission|Read-only/, 'Check the permissions of the vault and its .git folder.'],
  [/partial commit during/, 'Finish or abort the merge that is open in this repository.'],
];

const LOCK_ATTEMPTS = 8;
const LOCK_PAUSE = 30;

/** Another program's git, such as an editor's, holds the index only for a moment. */
export async function tryGitPatiently(folder: string, args: string[], options?: GitOptions): Promise<GitResult> {
  for (let attempt = 1; ; attempt++) {
    const result = await tryGit(folder, args, options);
    if (!isLockedOut(result) || attempt === LOCK_ATTEMPTS) return result;
    await sleep(LOCK_PAUSE * attempt);
  }
}

export function gitFailure(
  args: string[],
  { stderr, stdout, code }: GitResult,
  otherwise = 'Run git status in the vault to see more.',
): SheafError {
  const output = stderr.trim() || stdout.toString().trim();
  const lines = output.split('\n').filter((line) => line.trim() && !/^(?:hint|warning):/.test(line));
  // Where LFS lacks a file's content, the line that names the file comes after many that only report progress.
  const ofFilter = lines.filter((line) => FILTER_FAILED.test(line));
  const cause = (ofFilter.length > 0 && LFS_OBJECT_LACKING.test(output) ? ofFilter : lines)
    .slice(0, 2)
    .join(' ')
    .replace(/\b(?:fatal|error): /g, '')
    .replace(/\/\/[^/@\s]+@/g, '//')
    .replace(/\.$/, '');
  const cure = CURES.find(([symptom]) => symptom.test(output))?.[1] ?? otherwise;
  return new SheafError(
    'git',
    `git ${args[0]} failed: ${cause || `exit code ${code}`}.`,
    typeof cure === 'string' ? cure : cure(output),
  );
}

export async function gitBytes(folder: string, args: string[], options?: GitOptions): Promise<Buffer> {
  const result = await tryGit(folder, args, options);
  if (result.code !== 0) throw gitFailure(args, result);
  return result.stdout;
}

/** The output of a command that must succeed, without its last line end. */
export async function git(folder: string, args: string[], options?: GitOptions): Promise<string> {
  return (await gitBytes(folder, args, options)).toString().replace(/\n$/, '');
}

/** The output of a question that may have no answer, such as a setting that is not set. */
export async function askGit(folder: string, args: string[]): Promise<string | undefined> {
  return (await askGitForBytes(folder, args))?.toString().replace(/\n$/, '');
}

/** A git that cannot use the repository has given no answer, and so fails. */
export async function askGitForBytes(folder: string, args: string[]): Promise<Buffer | undefined> {
  const result = await tryGit(folder, args);
  if (result.code !== 0 && UNUSABLE.test(result.stderr)) throw gitFailure(args, result);
  return result.code === 0 ? result.stdout : undefined;
}

/** Paths as `-z --stdin` reads them. `prefix` goes before each. */
export function asInput(paths: string[], prefix = ''): string {
  return paths.map((path) => `${prefix}${path}\0`).join('');
}

/** The fields of `-z` output. */
export function fieldsOf(output: string): string[] {
  return output.split('\0').filter(Boolean);
}
