import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { attempt } from '../../base/attempt.ts';
import { findRepository, type Repository } from '../../store/git/repository.ts';
import { readIfPresent, readState, writeState } from '../../store/system/files.ts';
import { cacheFolder, labelOf } from '../../store/system/places.ts';

/** A code repository on this machine. */
export interface Checkout {
  repository: Repository;
  /** Its remote as `host/owner/name`, the same however it was cloned. */
  address?: string;
  name: string;
  hasRemote: boolean;
}

/** Without scheme, user, password, port or `.git`. A path on a disk differs between machines, and gives nothing. */
export function addressOf(url: string): string | undefined {
  const [, host, path] =
    /^[a-z+]+:\/\/(?:[^/]*@)?([^/:]+)(?::\d+)?\/(.+)$/i.exec(url) ??
    /^(?:[^@/]+@)?([^/:\\]{2,}):(?!\/\/)\/?(.+)$/.exec(url) ??
    [];
  return host && path ? `${host}/${path.replace(/(?:\.git)?\/*$/, '')}`.toLowerCase() : undefined;
}

/** The repository that a folder belongs to, from any subfolder or work tree. It starts no git, since hooks call it. */
export function checkoutAt(folder: string): Checkout | undefined {
  let repository: Repository | undefined;
  try {
    repository = findRepository(realpathSync.native(folder));
  } catch {
    // A conversation's folder may be gone.
  }
  if (!repository) return undefined;
  const { commonDir } = repository;
  const config = readIfPresent(join(commonDir, 'config'))?.toString() ?? '';
  const remotes = [...config.matchAll(/^\[remote "([^"]+)"\][^[]*?^\s*url\s*=\s*"?([^"\r\n]+)/gm)];
  const url = (remotes.find(([, name]) => name === 'origin') ?? remotes[0])?.[2]?.trim();
  const address = url && addressOf(url);
  const folderName = basename(commonDir).startsWith('.') ? basename(dirname(commonDir)) : basename(commonDir, '.git');
  return { repository, address, hasRemote: url !== undefined, name: address?.split('/').at(-1) ?? folderName };
}

/** The first commit, which every clone shares. Finding it walks the whole history, so it is remembered. */
export async function rootCommitOf({ repository }: Checkout): Promise<string | undefined> {
  const { top, commonDir } = repository;
  const file = join(cacheFolder(), 'roots', labelOf(commonDir));
  // Another repository may have taken this one's place.
  const { ino, birthtimeMs } = statSync(commonDir);
  const known = readState<{ stamp: string; root: string }>(file);
  if (known?.stamp === `${ino} ${birthtimeMs}`) return known.root;
  const { askGit } = await import('../../store/git/git.ts');
  // It is someone else's repository, whose trouble must not stop a search.
  const commit = await askGit(top, ['rev-list', '--max-parents=0', '--first-parent', 'HEAD']).catch(() => undefined);
  const root = commit ? `commit:${commit.slice(0, 16)}` : undefined;
  // Without a cache it is found again next time.
  if (root) attempt(() => writeState(file, { stamp: `${ino} ${birthtimeMs}`, root }));
  return root;
}
