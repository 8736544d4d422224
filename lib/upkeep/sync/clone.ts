import { readdirSync } from 'node:fs';
import { SheafError } from '../../base/errors.ts';
import { askGit, git } from '../../store/git/git.ts';
import { remoteFailure, tryRemote } from '../../store/git/remote.ts';
import { readGitSettings } from '../../store/git/settings.ts';

/** Clones a vault into an empty folder that exists. */
export async function cloneVault(address: string, folder: string): Promise<void> {
  if (readdirSync(folder).length > 0) {
    throw new SheafError(
      'exists',
      `${folder} is not empty.`,
      'Name an empty folder. To join these notes to the remote: sheaf init, git remote add origin URL, sheaf sync.',
    );
  }
  const args = ['clone', '--progress', '--origin=origin', '--', address, folder];
  const result = await tryRemote(process.cwd(), args, await readGitSettings(folder));
  if (result.code !== 0) throw remoteFailure(args, result);
  if (await askGit(folder, ['rev-parse', '--quiet', '--verify', 'HEAD'])) return;
  // A bare repository's default branch may be one that nobody ever pushed.
  const branches = (await git(folder, ['for-each-ref', '--format=%(refname:lstrip=3)', 'refs/remotes/origin'])).split(
    '\n',
  );
  const branch = branches.find((name) => name === 'main') ?? branches[0];
  if (branch) await git(folder, ['checkout', '--quiet', '--track', `origin/${branch}`]);
}
