import type { Renamed } from '../git/attributes.ts';
import { commitPaths } from '../git/commit.ts';
import { keepFilters } from './filters.ts';
import { heldBackAmong } from './hold-back.ts';
import { sendLargeFilesToLfs } from './large-files.ts';
import type { Writer } from './writer.ts';

export interface Committed {
  committed: string[];
  heldBack: string[];
}

/** Commits those of the files that may be committed, and names the others. */
export async function commitFiles(
  { store, repository, warn }: Writer,
  paths: string[],
  messageFor: (paths: string[]) => string,
  { isListedByGit = false, moves = [] }: { isListedByGit?: boolean; moves?: Renamed[] },
): Promise<Committed> {
  if (!repository || paths.length === 0) return { committed: [], heldBack: [] };
  const attributes = [...(await keepFilters(store, paths, moves)), ...(await sendLargeFilesToLfs(store, paths))];
  const held = new Map((await heldBackAmong(store, paths)).map(({ path, reason }) => [path, reason]));
  for (const [path, reason] of held) warn(`Held back ${path}: ${reason}`);
  const ready = paths.filter((path) => !held.has(path));
  const all = [...new Set([...ready, ...attributes])];
  const done = new Set(
    ready.length > 0 ? await commitPaths(store.root, repository, all, messageFor(ready), warn, isListedByGit) : [],
  );
  for (const { from, to } of moves)
    if (done.has(from) && !done.has(to))
      warn(`The next sync removes ${from} from your other machines, and they do not get ${to}.`);
  return { committed: paths.filter((path) => done.has(path)), heldBack: paths.filter((path) => !done.has(path)) };
}
