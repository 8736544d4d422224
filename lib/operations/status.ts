import { uncommittedPaths } from '../git/log.ts';
import { currentBranch } from '../git/repository.ts';
import { isCurrent } from '../note/summary.ts';
import type { Store } from '../vault/store.ts';

export interface StatusResult {
  path: string;
  /** Notes that default search sees. */
  notes: number;
  retired: number;
  types: Record<string, number>;
  /** Files that could not be read. */
  skipped: number;
  /** Null outside a git repository. */
  git: { branch: string | null; uncommitted: string[] } | null;
}

export async function status(store: Store): Promise<StatusResult> {
  const { index, tree } = await store.current();
  const notes = index.notes().filter(({ review }) => review !== 'held');
  const current = notes.filter(isCurrent);
  const types = new Map<string, number>();
  for (const { type } of current) types.set(type, (types.get(type) ?? 0) + 1);
  const repository = store.repository();
  return {
    path: store.root,
    notes: current.length,
    retired: notes.length - current.length,
    types: Object.fromEntries([...types].sort((a, b) => b[1] - a[1])),
    skipped: tree.skipped.size,
    git: repository
      ? {
          branch: currentBranch(repository) ?? null,
          uncommitted: await uncommittedPaths(store.root, repository.prefix),
        }
      : null,
  };
}
