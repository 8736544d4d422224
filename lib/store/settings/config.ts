import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { SheafError } from '../../base/errors.ts';
import { readChecked, writeChecked } from '../system/checked-file.ts';
import { readIfPresent } from '../system/files.ts';
import { cacheFolder, configFolder } from '../system/places.ts';
import type { Config, UserConfig } from './config-schema.ts';

export const CONFIG_FILE = 'sheaf.yaml';

export function userConfigFile(): string {
  return join(configFolder(), 'config.yaml');
}

const lastRead = new Map<string, { text: string; value: unknown }>();

/** Loading the YAML parser and the schemas takes longer than a search, so a file's checked value is kept in the cache. */
async function readSettings(file: string, parser: 'parseConfig' | 'parseUserConfig'): Promise<unknown> {
  const bytes = readIfPresent(file);
  if (!bytes) return {};
  const text = bytes.toString('latin1');
  const cacheFile = join(cacheFolder(), 'settings', crc32(file).toString(16));
  let known = lastRead.get(file) ?? JSON.parse(readChecked(cacheFile)?.toString() ?? '{}');
  if (known.text !== text) {
    known = { text, value: (await import('./config-parse.ts'))[parser](bytes, file) };
    try {
      writeChecked(cacheFile, Buffer.from(JSON.stringify(known)));
    } catch {
      // The index warns about a cache that cannot be written.
    }
  }
  lastRead.set(file, known);
  return known.value;
}

export async function readConfig(root: string): Promise<Config> {
  return (await readSettings(join(root, CONFIG_FILE), 'parseConfig')) as Config;
}

export async function readUserConfig(): Promise<UserConfig> {
  return (await readSettings(userConfigFile(), 'parseUserConfig')) as UserConfig;
}

/** The projects of this machine's profile, with an empty name for the global notes. Without a profile, all are served. */
export async function servedProjects(profiles: Config['profiles'] = {}): Promise<string[] | undefined> {
  const name = process.env.SHEAF_PROFILE || (await readUserConfig()).profile;
  if (!name) return undefined;
  if (Object.hasOwn(profiles, name)) return ['', ...[profiles[name] ?? []].flat()];
  throw new SheafError(
    'invalid',
    `${CONFIG_FILE} has no profile "${name}".`,
    `Add it, as in: sheaf config profiles.${name} "[api, shop]"`,
  );
}

/** The setting `synonyms`, in any of its spellings, as groups of words that mean the same. */
export function synonymGroups(synonyms: Config['synonyms'] = []): string[][] {
  const groups = Array.isArray(synonyms) ? synonyms.map((group) => [group]) : Object.entries(synonyms);
  return groups.map((group) => group.flat().flatMap((members) => members.split(',')));
}
