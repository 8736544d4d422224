import { join } from 'node:path';
import { ATTRIBUTES_FILE, filtersOf } from '../git/attributes.ts';
import { hasLfsFilter, INSTALL_LFS, isLfsInstalled, setUpLfs, trackWithLfs } from '../git/lfs.ts';
import { innerRepositoryOf } from '../git/repository.ts';
import { readGitSettings } from '../git/settings.ts';
import { isNotePath } from '../note/paths.ts';
import type { Store } from '../store.ts';
import { statOf } from '../system/files.ts';
import type { FilterLookup } from './filters.ts';

/** GitHub refuses a file above this, and with it every later push. Other hosts are no more generous. */
const HOST_LIMIT = 100;
const MEGABYTE = 1_000_000;

/** A size in megabytes for each file above `limit`. */
function sizesAbove({ root }: Store, paths: string[], limit: number): Map<string, number> {
  const sizes = paths.map((path): [string, number] => {
    const stats = statOf(join(root, path));
    return [path, stats?.isFile() ? stats.size / MEGABYTE : 0];
  });
  return new Map(sizes.filter(([, size]) => size > limit));
}

async function lfsLimit(store: Store): Promise<number | undefined> {
  return (await store.config()).git?.lfsAbove;
}

/** Notes, settings and Obsidian's files stay in git, where they can be merged. */
const isAttachment = (path: string): boolean =>
  !isNotePath(path) && !/(?:^|\/)(?:\.|sheaf\.yaml$)/.test(path) && !/\.(?:canvas|base)$/i.test(path);

/** With `git.lfsAbove` set, marks the attachments above it for LFS. Returns the file that says so, if it has changed. */
export async function sendLargeFilesToLfs(store: Store, paths: string[]): Promise<string[]> {
  const limit = await lfsLimit(store);
  const large = limit === undefined ? [] : [...sizesAbove(store, paths.filter(isAttachment), limit).keys()];
  if (large.length === 0 || !(await setUpLfs(store.root))) return [];
  const filters = await filtersOf(store.root, large);
  // A file has one filter. To put LFS in the place of git-crypt would upload it unencrypted.
  const unfiltered = large.filter((path) => !filters.has(path) && !innerRepositoryOf(store.root, path));
  trackWithLfs(store.root, unfiltered);
  return unfiltered.length > 0 ? [ATTRIBUTES_FILE] : [];
}

/** Why a file is too large to commit, for each that is. */
export async function tooLargeAmong(store: Store, paths: string[], lookUp: FilterLookup): Promise<Map<string, string>> {
  const limit = await lfsLimit(store);
  const sizes = new Map([
    ...sizesAbove(store, paths, HOST_LIMIT),
    ...sizesAbove(store, limit === undefined ? [] : paths.filter(isAttachment), limit ?? 0),
  ]);
  const reasons = new Map<string, string>();
  if (sizes.size === 0) return reasons;
  const [filters, hasLfs] = await Promise.all([lookUp(), isLfsInstalled(store.root)]);
  const isSetUp = hasLfs && (limit !== undefined || hasLfsFilter(await readGitSettings(store.root)));
  for (const [path, size] of sizes) {
    const filter = filters.get(path);
    const isForLfs = filter === 'lfs' || (!filter && limit !== undefined && size > limit && isAttachment(path));
    const has = `it has ${Math.ceil(size)} MB`;
    if (isForLfs && !isSetUp)
      reasons.set(path, `${has} and belongs in LFS, but git-lfs is not set up here. ${INSTALL_LFS}`);
    else if (!isForLfs && size > HOST_LIMIT)
      reasons.set(
        path,
        `${has}, and git hosts refuse a file above ${HOST_LIMIT} MB. Install git-lfs and run sheaf config git.lfsAbove 10, or name the file in .gitignore.`,
      );
  }
  return reasons;
}
