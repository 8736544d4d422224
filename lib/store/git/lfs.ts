import { appendAttributes, attributeLine } from './attributes.ts';
import { git, tryGit } from './git.ts';
import { type GitSettings, readGitSettings } from './settings.ts';

export const INSTALL_LFS = 'Install git-lfs, or unset git.lfsAbove with sheaf config.';
export const LFS_MISSING = `This vault keeps large files in LFS, and this machine has only pointers to them. ${INSTALL_LFS}`;

export function hasLfsFilter(settings: GitSettings): boolean {
  return settings.has('filter.lfs.process') || settings.has('filter.lfs.clean');
}

export async function isLfsInstalled(root: string): Promise<boolean> {
  return (await tryGit(root, ['lfs', 'version'])).code === 0;
}

/** Sets git-lfs up in this repository if it is not yet. False if it is not installed. */
export async function setUpLfs(root: string): Promise<boolean> {
  if (!(await isLfsInstalled(root))) return false;
  if (hasLfsFilter(await readGitSettings(root))) return true;
  // It refuses to replace a hook of the user's. Sheaf uploads by itself, and needs only the filter.
  if ((await tryGit(root, ['lfs', 'install', '--local'])).code !== 0)
    await git(root, ['lfs', 'install', '--local', '--skip-repo']);
  return true;
}

/** Names these files in the vault's `.gitattributes`, since git cannot choose a filter by size. */
export function trackWithLfs(root: string, paths: string[]): void {
  // git-lfs would write merge=lfs, with which a plain pull puts conflict markers into the pointer.
  const lines = paths.map((path) => attributeLine(path, 'filter=lfs diff=lfs merge=sheaf -text'));
  if (lines.length > 0) appendAttributes(root, lines);
}
