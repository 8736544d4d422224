import { readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { attempt } from '../../base/attempt.ts';
import type { Repository } from './repository.ts';

const GRACE = 1500;
const POLL = 50;
/** Some file systems keep times only to this many milliseconds. */
const COARSEST_FILE_TIME = 2000;

/**
 * A git that was killed along with its Sheaf leaves lock files, which date from after that Sheaf took its own lock.
 * One that lives on gets time to finish. `kind` is the work that the dead process was doing.
 */
export async function clearAbandonedGitLocks(
  repository: Repository,
  abandonedAt: number,
  kind: 'local' | 'remote',
): Promise<void> {
  const { gitDir, commonDir } = repository;
  const locksBelow = (folder: string): string[] =>
    (attempt(() => readdirSync(join(commonDir, folder), { recursive: true, encoding: 'utf8' })) ?? [])
      .filter((name) => name.endsWith('.lock'))
      .map((name) => join(commonDir, folder, name));
  const named = (folder: string, ...names: string[]): string[] => names.map((name) => join(folder, `${name}.lock`));
  const ownLocks =
    kind === 'local'
      ? [...named(gitDir, 'index', 'HEAD', 'ORIG_HEAD', 'reftable/tables.list'), ...locksBelow('refs/heads')]
      : [...named(commonDir, 'config', 'packed-refs', 'shallow'), ...locksBelow('refs/remotes')];
  const locks = [...ownLocks, ...locksBelow('reftable')];
  const left = (): string[] =>
    locks.filter(
      (file) => (statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0) >= abandonedAt - COARSEST_FILE_TIME,
    );
  for (let waited = 0; waited < GRACE && left().length > 0; waited += POLL) await sleep(POLL);
  for (const file of left()) rmSync(file, { force: true });
}
