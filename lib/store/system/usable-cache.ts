import { accessSync, constants, existsSync, lstatSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { attempt } from '../../base/attempt.ts';
import { systemCode } from '../../base/errors.ts';
import { findUpward } from './files.ts';

export interface UsableCache {
  folder: string;
  problem?: string;
}

export const CACHE_CURE = 'Set SHEAF_CACHE_DIR to a folder that you can write to.';
const OPEN_TO_OTHERS = 0o077;

const decided = new Map<string, UsableCache>();

/** The wanted folder, or a stand-in among the temporary files if nothing can be kept there. */
export function usableCache(wanted: string): UsableCache {
  const cache = decided.get(wanted) ?? decide(wanted);
  decided.set(wanted, cache);
  return cache;
}

function decide(wanted: string): UsableCache {
  const obstacle = obstacleTo(wanted);
  if (!obstacle) return { folder: wanted };
  const problem = `The cache ${wanted} cannot be written, because ${obstacle}.`;
  // A sandbox may allow only reading, and the index, vectors and conversations that are there are worth more.
  const isWorthReading = (attempt(() => readdirSync(wanted).length) ?? 0) > 0;
  const standIn = isWorthReading ? undefined : attempt(() => standInFor(wanted));
  return standIn ? { folder: standIn, problem: `${problem} ${standIn} stands in.` } : { folder: wanted, problem };
}

function obstacleTo(folder: string): string | undefined {
  const nearest = findUpward(folder, existsSync) ?? folder;
  try {
    if (!statSync(nearest).isDirectory()) return `${nearest} is a file`;
    accessSync(nearest, constants.W_OK | constants.X_OK);
    return undefined;
  } catch (error) {
    return `${nearest} ${systemCode(error) === 'ENOENT' ? 'does not exist' : 'is read-only'}`;
  }
}

/** The cache holds notes' words and compiled code, so a folder that another user made or can open is of no use. */
function standInFor(wanted: string): string | undefined {
  const user = process.getuid?.();
  const folder = join(tmpdir(), `sheaf-cache-${crc32(`${user} ${wanted}`).toString(16)}`);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const stats = lstatSync(folder);
  // Windows has no user numbers, and a temporary folder for each user.
  const isOwn = user === undefined || (stats.uid === user && (stats.mode & OPEN_TO_OTHERS) === 0);
  return stats.isDirectory() && isOwn ? folder : undefined;
}
