import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { currentBranch, type Repository } from './repository.ts';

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
  const branch = currentBranch(repository);
  const local = [
    ...['index', 'HEAD', 'ORIG_HEAD'].map((name) => join(gitDir, name)),
    join(commonDir, `refs/heads/${branch}`),
  ];
  const remote = [
    'config',
    'packed-refs',
    ...[branch, 'main', 'master'].map((name) => `refs/remotes/origin/${name}`),
  ].map((name) => join(commonDir, name));
  const locks = (kind === 'local' ? local : remote).map((file) => `${file}.lock`);
  const left = (): string[] =>
    locks.filter(
      (file) => (statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0) >= abandonedAt - COARSEST_FILE_TIME,
    );
  for (let waited = 0; waited < GRACE && left().length > 0; waited += POLL) await sleep(POLL);
  for (const file of left()) rmSync(file, { force: true });
}
