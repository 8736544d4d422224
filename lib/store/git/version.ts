import { dirname } from 'node:path';
import { SheafError } from '../../base/errors.ts';
import { git } from './git.ts';

/** The numbers of the git on the PATH, without a vendor's additions: `[2, 45, 1]` for "2.45.1.windows.1". */
export async function gitVersion(): Promise<number[]> {
  // Any folder will do, and this one surely exists.
  const said = await git(dirname(process.execPath), ['version']);
  const numbers = /\d+\.\d+(?:\.\d+)?/.exec(said)?.[0];
  if (!numbers) throw new SheafError('git', `git gave "${said}" as its version.`, 'Check which git is on the PATH.');
  return numbers.split('.').map(Number);
}

/** A number that is left out counts as 0. */
export function isAtLeast(version: number[], wanted: number[]): boolean {
  const differences = wanted.map((number, place) => (version[place] ?? 0) - number);
  return (differences.find((difference) => difference !== 0) ?? 0) >= 0;
}
