import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import { messageOf, SheafError, systemCode } from '../../base/errors.ts';
import { askGit, git } from './git.ts';
import { gitVersion, isAtLeast } from './version.ts';

const PUBLIC_KEY = /\bssh-ed25519 [A-Za-z0-9+/=]{68}(?=\s|$)/g;

/** The Ed25519 public keys in a text. */
export function keysIn(text: string): string[] {
  return [...new Set(text.match(PUBLIC_KEY) ?? [])];
}

const OLDEST_SIGNING_GIT = [2, 34];
const PROBE_DEADLINE = 10_000;

/** An older git takes `gpg.format = ssh` for a broken setting, and stops at it in every command that reads it. */
export async function assertCanSign(root: string): Promise<void> {
  const version = await gitVersion();
  if (!isAtLeast(version, OLDEST_SIGNING_GIT)) {
    throw new SheafError(
      'git',
      `git ${version.join('.')} cannot sign with SSH keys, so nothing was changed.`,
      `Install git ${OLDEST_SIGNING_GIT.join('.')} or later.`,
    );
  }
  const program = (await askGit(root, ['config', '--type=path', 'gpg.ssh.program'])) ?? 'ssh-keygen';
  const fault = await signerFault(program);
  if (fault)
    throw new SheafError('io', `${program} ${fault}, so nothing was changed.`, 'Install OpenSSH 8.2 or later.');
}

/**
 * ssh-keygen does not tell its version. Git needs `-Y find-principals`, which came after `-Y sign`: without
 * arguments, one that has it asks for them, and an older one prints its usage.
 */
async function signerFault(program: string): Promise<string | undefined> {
  try {
    await promisify(execFile)(program, ['-Y', 'find-principals'], { windowsHide: true, timeout: PROBE_DEADLINE });
    return undefined;
  } catch (error) {
    if (systemCode(error) === 'ENOENT') return 'was not found';
    const isTooOld = /usage: ssh-keygen|missing namespace/i.test(messageOf(error));
    return isTooOld ? 'is too old to sign and check commits' : undefined;
  }
}

async function createKey(file: string): Promise<void> {
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  const args = ['-q', '-t', 'ed25519', '-N', '', '-C', 'sheaf', '-f', file];
  try {
    await promisify(execFile)('ssh-keygen', args, { windowsHide: true });
  } catch (error) {
    const [cause] = messageOf(error).split('\n');
    throw new SheafError('io', `ssh-keygen could not make a key (${cause}).`, 'Install OpenSSH.');
  }
}

/** The public half of the key in `file`, which is made first if there is none and `mayCreate`. */
export async function signingKey(file: string, mayCreate: boolean): Promise<string> {
  if (mayCreate && !existsSync(file)) await createKey(file);
  const [key] = keysIn(readFileSync(file.replace(/(?:\.pub)?$/, '.pub'), 'utf8'));
  if (!key)
    throw new SheafError(
      'invalid',
      `${file} is not an Ed25519 key.`,
      'Make one with ssh-keygen -t ed25519, or leave --key out.',
    );
  return key;
}

export interface Signature {
  rev: string;
  subject: string;
  /** git's letter: G is good and allowed, U is good by another key, N is none; any other is bad. */
  state: string;
  parents: string[];
}

/** Every commit, oldest first, checked against the keys in `signersFile`. */
export async function readSignatures(root: string, signersFile: string): Promise<Signature[]> {
  const args = [
    '-c',
    `gpg.ssh.allowedSignersFile=${signersFile}`,
    'log',
    '--topo-order',
    '--reverse',
    '--no-show-signature',
    '--format=%H%x1f%G?%x1f%P%x1f%s',
  ];
  return (await git(root, args)).split('\n').map((line) => {
    const [rev = '', state = '', parents = '', subject = ''] = line.split('\x1f');
    return { rev, state, subject, parents: parents.split(' ') };
  });
}
