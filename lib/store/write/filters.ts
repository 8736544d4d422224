import { join } from 'node:path';
import {
  ATTRIBUTES_FILE,
  appendAttributes,
  attributeLine,
  filtersOf,
  lostConversions,
  type Renamed,
} from '../git/attributes.ts';
import { readGitSettings } from '../git/settings.ts';
import type { Store } from '../store.ts';
import { readIfPresent, statOf } from '../system/files.ts';
import { foldersAbove } from './swap.ts';

// git stores a file as plain text, and says nothing, when its filter is missing here or its new name matches no pattern.
// With git-crypt, that pushes a secret.

const CONFLICT_SUFFIX = / \(conflict [\da-f]{6}\)(?: \d+)?(?=\.[^./]*$|$)/;

/** Saves most writes from starting git. It looks only at the attributes that travel with the repository. */
function mayHaveFilters(store: Store, paths: string[]): boolean {
  const repository = store.repository();
  if (!repository) return false;
  const folders = new Set(['', ...paths.flatMap((path) => foldersAbove(repository.prefix + path))]);
  return [...folders].some((folder) => {
    const file = join(repository.top, folder, ATTRIBUTES_FILE);
    return statOf(file)?.isFile() && readIfPresent(file)?.includes('filter=');
  });
}

/** Gives moved files and conflict copies the filter of their originals. Returns the file that says so, if it has changed. */
export async function keepFilters(store: Store, paths: string[], moves: Renamed[]): Promise<string[]> {
  const copies = paths.map((to) => ({ from: to.replace(CONFLICT_SUFFIX, ''), to }));
  const renamed = [...moves, ...copies].filter(({ from, to }) => from !== to && statOf(join(store.root, to)));
  if (
    renamed.length === 0 ||
    !mayHaveFilters(
      store,
      renamed.map(({ from }) => from),
    )
  )
    return [];
  const lost = await lostConversions(store.root, renamed);
  if (lost.length === 0) return [];
  appendAttributes(
    store.root,
    lost.map(([path, attributes]) => attributeLine(path, attributes)),
  );
  return [ATTRIBUTES_FILE];
}

/** Gives the name of the filter for each file that has one. */
export type FilterLookup = () => Promise<Map<string, string>>;

/** git is asked at most once, and only when some check needs to know. */
export function filterLookup({ root }: Store, paths: string[]): FilterLookup {
  const isPresent = (path: string): boolean => statOf(join(root, path)) !== undefined;
  let filters: ReturnType<FilterLookup> | undefined;
  return () => {
    filters ??= filtersOf(root, paths.filter(isPresent));
    return filters;
  };
}

/** Why a file cannot be stored as the vault asks, for each whose filter this machine lacks. */
export async function lackingFilterAmong(
  store: Store,
  paths: string[],
  lookUp: FilterLookup,
): Promise<Map<string, string>> {
  const reasons = new Map<string, string>();
  if (!mayHaveFilters(store, paths)) return reasons;
  const [filters, settings] = await Promise.all([lookUp(), readGitSettings(store.root)]);
  for (const [path, filter] of filters) {
    if (settings.has(`filter.${filter}.clean`) || settings.has(`filter.${filter}.process`)) continue;
    reasons.set(path, `git is to store it through the filter ${filter}, which is not set up here. ${cureFor(filter)}`);
  }
  return reasons;
}

function cureFor(filter: string): string {
  if (filter.startsWith('git-crypt')) return 'Run git-crypt unlock.';
  if (filter === 'lfs') return 'Install git-lfs, and run git lfs install.';
  return `Set it up, or to store files as they are, run: git config filter.${filter}.clean cat`;
}
