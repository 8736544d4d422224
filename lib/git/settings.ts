import { packagePath } from '../system/places.ts';
import { fieldsOf, git } from './git.ts';

/** git's settings as they apply here, by lower-case section and key. */
export type GitSettings = Map<string, string>;

export async function readGitSettings(folder: string): Promise<GitSettings> {
  const entries = fieldsOf(await git(folder, ['config', '--list', '-z']));
  return new Map(
    entries.map((entry) =>
      entry.includes('\n')
        ? [entry.slice(0, entry.indexOf('\n')), entry.slice(entry.indexOf('\n') + 1)]
        : [entry, 'true'],
    ),
  );
}

export function isOn(settings: GitSettings, key: string): boolean {
  return /^(?:true|yes|on|1)$/i.test(settings.get(key) ?? '');
}

/** git runs the driver with its own `sh`, on Windows too. */
function shellQuoted(path: string): string {
  return `'${path.replaceAll('\\', '/').replaceAll("'", "'\\''").replaceAll('%', '%%')}'`;
}

/** What plain `git pull` needs to merge as Sheaf does, where it is not set yet. */
export function missingMergeSettings(settings: GitSettings, ownsRepository: boolean): [key: string, value: string][] {
  const sheaf = [process.execPath, packagePath('dist', 'sheaf.cjs')].map(shellQuoted).join(' ');
  // If Sheaf has been uninstalled, git's own merge takes over, rather than one side being dropped.
  const driver = `${sheaf} merge-driver -- %O %A %B %P || git merge-file %A %O %B`;
  const missing: [string, string][] = [];
  if (settings.get('merge.sheaf.driver') !== driver) missing.push(['merge.sheaf.driver', driver]);
  if (ownsRepository && !settings.has('pull.rebase') && !settings.has('pull.ff'))
    missing.push(['pull.rebase', 'false']);
  return missing;
}

export async function registerMergeDriver(
  folder: string,
  settings: GitSettings,
  ownsRepository: boolean,
): Promise<void> {
  for (const [key, value] of missingMergeSettings(settings, ownsRepository))
    await git(folder, ['config', '--local', key, value]);
}
