import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { crc32 } from 'node:zlib';
import { findUpward } from './files.ts';
import { usableCache } from './usable-cache.ts';

/** Holds what can be rebuilt or is this machine's alone. */
export function cacheFolder(): string {
  return usableCache(wantedCacheFolder()).folder;
}

/** Why the cache is not where it should be, or cannot be written. */
export function cacheProblem(): string | undefined {
  return usableCache(wantedCacheFolder()).problem;
}

function wantedCacheFolder(): string {
  const { SHEAF_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (SHEAF_CACHE_DIR) return resolve(SHEAF_CACHE_DIR);
  if (XDG_CACHE_HOME) return join(XDG_CACHE_HOME, 'sheaf');
  if (process.platform === 'win32' && LOCALAPPDATA) return join(LOCALAPPDATA, 'sheaf', 'cache');
  return join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache', 'sheaf');
}

/** A name that tells one folder from another of the same base name. */
export function labelOf(folder: string): string {
  return `${basename(folder)
    .replace(/[^\w-]/g, '_')
    .slice(0, 40)}-${crc32(folder).toString(16)}`;
}

export function cacheFolderOf(vault: string): string {
  return join(cacheFolder(), labelOf(vault));
}

/** Holds the user's own settings, which never sync. */
export function configFolder(): string {
  const { SHEAF_CONFIG_DIR, XDG_CONFIG_HOME, APPDATA } = process.env;
  if (SHEAF_CONFIG_DIR) return resolve(SHEAF_CONFIG_DIR);
  if (XDG_CONFIG_HOME) return join(XDG_CONFIG_HOME, 'sheaf');
  return process.platform === 'win32' && APPDATA ? join(APPDATA, 'sheaf') : join(homedir(), '.config', 'sheaf');
}

/** A file that ships with Sheaf. */
export function packagePath(...parts: string[]): string {
  const here = dirname(fileURLToPath(import.meta.url));
  return join(findUpward(here, (folder) => existsSync(join(folder, 'package.json'))) ?? here, ...parts);
}

/** The script that `node` runs as `sheaf`. */
export function binaryPath(): string {
  return packagePath('dist', 'sheaf.cjs');
}

export function packageVersion(): string {
  return JSON.parse(readFileSync(packagePath('package.json'), 'utf8')).version;
}

/** Expands a leading `~`, which no shell has done for a path from a settings file. */
export function resolveUserPath(path: string): string {
  return resolve(path.replace(/^~(?=$|[\\/])/, homedir));
}
