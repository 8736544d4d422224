import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { SheafError } from '../../base/errors.ts';
import { findUpward } from '../system/files.ts';
import { resolveUserPath } from '../system/places.ts';
import { CONFIG_FILE, readUserConfig } from './config.ts';

export function isVault(folder: string): boolean {
  return existsSync(join(folder, CONFIG_FILE));
}

/** The vault that is named, else `SHEAF_VAULT`, else the nearest `sheaf.yaml` upward, else the user's default. */
export async function locateVault(named?: string, from: string = process.cwd()): Promise<string> {
  const found = named || process.env.SHEAF_VAULT || findUpward(from, isVault) || (await readUserConfig()).vault;
  if (found) return resolveUserPath(found);
  throw new SheafError(
    'no_vault',
    'No vault found.',
    'Start one with sheaf init DIR, or name any folder of notes with --vault DIR.',
  );
}
