import { binaryPath } from '../system/places.ts';
import { fieldsOf, git } from './git.ts';

/** git's settings as they apply here, by lower-case section and key. */
export type GitSettings = Map<string, string>;

export async function readGitSettings(folder: string): Promise<GitSettings> {
  const entries = fieldsOf(await git(folder, ['config', '--list', '-z']));
  return new Map(entries.map(parseSetting));
}

/** A line end parts the key from the value. A key alone is a flag that is on. */
function parseSetting(entry: string): [key: string, value: string] {
  const end = entry.indexOf('\n');
  return end < 0 ? [entry, 'true'] : [entry.slice(0, end), entry.slice(end + 1)];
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
  const sheaf = [process.execPath, binaryPath()].map(shellQuoted).join(' ');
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
