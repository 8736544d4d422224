import { SheafError } from '../../base/errors.ts';
import { someOf } from '../../base/strings.ts';
import { askGit, LFS_OBJECT_LACKING, UPLOAD_LFS_OBJECTS } from './git.ts';
import { remoteFailure, tryRemote } from './remote.ts';
import type { GitSettings } from './settings.ts';

/** git-lfs knows a large file by its SHA-256. */
const OBJECT = /\b[\da-f]{64}\b/g;
/** A line of a refused upload. */
const LACKING_HERE = /^ *\((?:missing|corrupt)\) (.+) \([\da-f]{64}\)$/gm;
/** A line of `git lfs ls-files --long`. The sign tells a pointer from a file that has its content. */
const LISTED = /^([\da-f]{64}) [*-] (.+)$/gm;

/** Runs `git lfs` with `args` to move the large files of `commit`. A failure names files, where git-lfs names hashes. */
export async function transferLargeFiles(
  folder: string,
  args: string[],
  commit: string,
  settings: GitSettings,
): Promise<void> {
  const result = await tryRemote(folder, ['lfs', ...args], settings);
  if (result.code === 0) return;
  const lackingHere = [...`${result.stdout}\n${result.stderr}`.matchAll(LACKING_HERE)].flatMap(
    ([, path]) => path ?? [],
  );
  if (lackingHere.length > 0)
    throw new SheafError(
      'git',
      `This machine lacks the content of ${someOf(lackingHere, 5)}, which a commit to be pushed keeps in LFS.`,
      'Put each file back as it was committed, and sync again.',
    );
  const names = await filesByObject(folder, commit);
  const nameOf = (object: string): string => names.get(object) ?? object;
  const complaints = result.stderr.split('\n').filter((line) => LFS_OBJECT_LACKING.test(line));
  const lackingThere = [...new Set(complaints.join('\n').match(OBJECT))].map(nameOf);
  if (lackingThere.length > 0)
    throw new SheafError('git', `The remote's LFS store lacks ${someOf(lackingThere, 5)}.`, UPLOAD_LFS_OBJECTS);
  throw remoteFailure(['lfs'], { ...result, stderr: result.stderr.replace(OBJECT, nameOf) });
}

async function filesByObject(folder: string, commit: string): Promise<Map<string, string>> {
  const listing = (await askGit(folder, ['lfs', 'ls-files', '--long', commit])) ?? '';
  return new Map([...listing.matchAll(LISTED)].map(([, object = '', path = '']) => [object, path]));
}
