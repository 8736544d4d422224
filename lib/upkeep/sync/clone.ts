import { readdirSync } from 'node:fs';
import { SheafError } from '../../base/errors.ts';
import { git } from '../../store/git/git.ts';
import { headCommit } from '../../store/git/head.ts';
import { hasLfsFilter, LFS_MISSING, setUpLfs } from '../../store/git/lfs.ts';
import { transferLargeFiles } from '../../store/git/lfs-transfer.ts';
import { withRemote } from '../../store/git/remote.ts';
import { readGitSettings } from '../../store/git/settings.ts';
import type { Store } from '../../store/store.ts';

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
  await withRemote(process.cwd(), args, await readGitSettings(folder));
  if (await headCommit(folder)) return;
  // A bare repository's default branch may be one that nobody ever pushed.
  const branches = (await git(folder, ['for-each-ref', '--format=%(refname:lstrip=3)', 'refs/remotes/origin'])).split(
    '\n',
  );
  const branch = branches.find((name) => name === 'main') ?? branches[0];
  if (branch) await git(folder, ['checkout', '--quiet', '--track', `origin/${branch}`]);
}

/** Where git-lfs was not set up, a clone has only pointers in place of the large files. Returns warnings. */
export async function fetchClonesLargeFiles(store: Store): Promise<string[]> {
  const settings = await readGitSettings(store.root);
  if ((await store.config()).git?.lfsAbove === undefined || hasLfsFilter(settings)) return [];
  if (!(await setUpLfs(store.root))) return [LFS_MISSING];
  await transferLargeFiles(store.root, ['pull'], 'HEAD', settings);
  return [];
}
