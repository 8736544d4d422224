import { SheafError } from '../../base/errors.ts';
import { type GitResult, gitFailure, tryGit } from './git.ts';
import type { GitSettings } from './settings.ts';

const NETWORK_DEADLINE = 60_000;

const MOST_HOST_LINES = 6;

const CAUSES: [symptom: RegExp, cause: string, cure: string][] = [
  [
    /file size limit|large files? detected|exceeds (?:the )?(?:maximum|limit)|(?:file|blob|pack) .*too (?:large|big)/i,
    'The remote refuses a file of this size',
    'It is in a commit that is not pushed yet. Move it to LFS with git lfs migrate import --above=50MB, or take it out of that commit.',
  ],
  [
    /could not read (?:Username|Password)|Authentication failed|Permission denied \(|terminal prompts disabled|error: 40[13]/i,
    'The remote asks for a password or a key, and Sheaf never prompts',
    'Set up a credential helper or ssh-agent, and check it with git fetch.',
  ],
  [
    /Host key verification failed/,
    "ssh does not know the remote's host key",
    'Run git fetch once, and confirm the key.',
  ],
  [
    /resolve host|unable to (?:access|connect|look up)|Connection (?:refused|timed out|reset|closed)|unreachable/i,
    'The remote cannot be reached',
    'Your changes are safe here. Sync again when you are online.',
  ],
  [
    /does not (?:appear to be a git repository|exist)|not found/i,
    'The remote is not there',
    'Check its address with git remote -v, or that its disk is mounted.',
  ],
];

/** Runs a git command that talks to a remote. Nothing may prompt, since nobody may be there to answer. */
export function tryRemote(folder: string, args: string[], settings: GitSettings): Promise<GitResult> {
  const { GIT_SSH, GIT_SSH_COMMAND, SSH_ASKPASS } = process.env;
  const hasOwnSsh = GIT_SSH || GIT_SSH_COMMAND || settings.has('core.sshcommand');
  const env: Record<string, string> = hasOwnSsh
    ? { SSH_ASKPASS_REQUIRE: 'force', SSH_ASKPASS: SSH_ASKPASS ?? 'false' }
    : { GIT_SSH_COMMAND: 'ssh -o BatchMode=yes -o ConnectTimeout=20' };
  return tryGit(folder, args, { env, deadline: NETWORK_DEADLINE });
}

const PROGRESS =
  /^(?:remote: )?(?:Enumerating|Counting|Compressing|Writing|Receiving|Resolving|Delta|Total|Cloning|Uploading LFS|To ).*$/gm;

export function remoteFailure(args: string[], result: GitResult): SheafError {
  const stderr = result.stderr.replace(PROGRESS, '');
  // The host's own lines give its reason, and often name the file only in the last of them.
  const host = [...stderr.matchAll(/^remote: +(\S.*?)\s*$/gm)].map(([, line]) => line).slice(0, MOST_HOST_LINES);
  const own = stderr.replace(/^remote:.*$/gm, '');
  const told = host.length > 0 ? `${host.join(' ')}\n${own}` : own;
  const failure = gitFailure(args, { ...result, stderr: told }, `Run git ${args[0]} in the vault to see more.`);
  const [, cause, cure] = CAUSES.find(([symptom]) => symptom.test(stderr)) ?? [];
  return cause && cure ? new SheafError('git', `${cause} (${failure.message.replace(/\.$/, '')}).`, cure) : failure;
}

/** For a command that talks to a remote and must succeed. */
export async function withRemote(folder: string, args: string[], settings: GitSettings): Promise<string> {
  const result = await tryRemote(folder, args, settings);
  if (result.code !== 0) throw remoteFailure(args, result);
  return result.stdout.toString();
}
