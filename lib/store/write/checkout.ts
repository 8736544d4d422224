import { existsSync, lstatSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { SheafError } from '../../base/errors.ts';
import { askGit, git, gitBytes, gitFailure, tryGitPatiently } from '../git/git.ts';
import { diffTrees, indexLine, isRegularFile } from '../git/objects.ts';
import type { Repository } from '../git/repository.ts';
import { readIfPresent, readState, removeWithEmptyFolders, writeAtomically, writeState } from '../system/files.ts';

interface Checkout {
  from?: string;
  to: string;
}

/** Moves the branch and the files to a later commit. A marker file lets the next process undo an interrupted move. */
export async function fastForward(repository: Repository, marker: string, checkout: Checkout): Promise<void> {
  writeState(marker, checkout);
  const args = ['merge', '--ff-only', '--quiet', '--no-autostash', '--no-overwrite-ignore', checkout.to];
  const result = await tryGitPatiently(repository.top, args);
  const inTheWay = /would be overwritten by merge:\n((?:\t.*\n)+)/.exec(result.stderr)?.[1];
  if (result.code !== 0 && !inTheWay) await undoCheckout(repository, marker);
  rmSync(marker, { force: true });
  if (inTheWay) {
    const paths = inTheWay.trim().split(/\n\t/).slice(0, 5).join(', ');
    throw new SheafError(
      'conflict',
      `The pull would overwrite changes that are not committed: ${paths}.`,
      'Sync again. If a file is held back or ignored, first mend or move it.',
    );
  }
  if (result.code !== 0) throw gitFailure(args, result);
}

/**
 * git writes files one by one before it moves the branch. Left like that, they would look like the user's edits, and a
 * half-written one like a deletion. Each that is missing, or is all or the start of the incoming version, is put back.
 */
export async function undoCheckout(repository: Repository, marker: string): Promise<void> {
  const { top } = repository;
  const { from, to } = readState<Checkout>(marker) ?? {};
  if (from && to && (await askGit(top, ['rev-parse', 'HEAD'])) === from) {
    const changes = [...(await diffTrees(repository, from, to)).changes.values()];
    const onDisk = (revision: string, path: string): Promise<Buffer> =>
      gitBytes(top, ['cat-file', '--filters', `${revision}:${path}`]);
    // New files go first, since one may stand where a folder was, or in a folder where a file was.
    changes.sort((a, b) => Number(Boolean(a.before)) - Number(Boolean(b.before)));
    for (const { path, before, after } of changes) {
      if ([before, after].some((entry) => entry && !isRegularFile(entry))) continue;
      // git never writes such a name on Windows, where it would mean another file, perhaps outside the repository.
      if (process.platform === 'win32' && /[\\:]/.test(path)) continue;
      const file = join(top, path);
      if (existsSync(file) && !lstatSync(file).isFile()) continue;
      const now = readIfPresent(file);
      const isGitsDoing = !now || (after && (await onDisk(to, path)).subarray(0, now.length).equals(now));
      if (!isGitsDoing) continue;
      if (before) writeAtomically(file, await onDisk(from, path));
      else if (now) removeWithEmptyFolders(file, top);
    }
    const lines = changes.map(({ path, before }) => indexLine(path, before, from.length));
    await git(top, ['update-index', '-z', '--index-info'], { input: lines.join('') });
  }
  rmSync(marker, { force: true });
}
