import { gitVersion, isAtLeast } from '../../store/git/version.ts';
import type { Diagnosis } from './finding.ts';

const OLDEST_GIT = [2, 28];

export async function checkGitVersion(): Promise<Diagnosis[]> {
  // The check of the set-up names a git that cannot be run.
  const version = await gitVersion().catch(() => undefined);
  if (!version || isAtLeast(version, OLDEST_GIT)) return [];
  const message = `git ${version.join('.')} is too old for Sheaf.`;
  return [{ kind: 'git', severity: 'error', message, hint: `Install git ${OLDEST_GIT.join('.')} or later.` }];
}
