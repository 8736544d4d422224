import { isQueued } from '../../capture/review/queue.ts';
import { type PackFigures, packFigures } from '../../recall/usage/effectiveness.ts';
import { currentBranch } from '../../store/git/head.ts';
import { uncommittedFiles } from '../../store/git/log.ts';
import type { Repository } from '../../store/git/repository.ts';
import { readGitSettings } from '../../store/git/settings.ts';
import { isCurrent } from '../../store/note/status.ts';
import type { Store } from '../../store/store.ts';
import type { HeldBack } from '../../store/write/hold-back.ts';
import { heldBackAmong } from '../../store/write/hold-back.ts';
import { hasInterruptedWrite } from '../../store/write/while-locked.ts';
import { type LastSync, readSyncState } from '../sync/state.ts';
import { countApart, readTips, remoteOf } from '../sync/upstream.ts';
import { type ProjectStatus, projectStatuses } from './projects.ts';

export interface StatusResult {
  path: string;
  /** Notes that default search sees. */
  notes: number;
  retired: number;
  /** How many notes each type has. Templates are listed here, though they are not among `notes`. */
  types: Record<string, number>;
  /** Notes that wait for review. */
  review: number;
  projects?: ProjectStatus[];
  /** This machine's packs of the last 30 days. */
  packs: PackFigures;
  /** Files that could not be read. */
  skipped: number;
  /** An operation was killed part-way. The next write or sync undoes or finishes it. */
  interrupted: boolean;
  /** Null outside a git repository. */
  git: GitStatus | null;
}

interface GitStatus {
  branch: string | null;
  uncommitted: string[];
  /** Those of them that a sync would not commit, and why. */
  heldBack: HeldBack[];
  hasRemote: boolean;
  /** The remote and its branch that a sync goes to, as in `origin/main`. */
  upstream: string | null;
  /** Commits, as of the last fetch. */
  unpushed: number;
  unpulled: number;
  lastSync: LastSync | null;
}

export async function status(store: Store, options: { projects?: boolean } = {}): Promise<StatusResult> {
  const view = await store.current();
  const { index, tree, inScope, isRestricted } = view;
  const notes = view.notes();
  const current = notes.filter(isCurrent);
  const types = new Map<string, number>();
  for (const { type } of current) types.set(type, (types.get(type) ?? 0) + 1);
  const repository = store.repository();
  return {
    path: store.root,
    notes: current.length - (types.get('template') ?? 0),
    retired: notes.length - current.length,
    types: Object.fromEntries([...types].sort((a, b) => b[1] - a[1])),
    review: index.notes().filter((note) => isQueued(note) && inScope(note)).length,
    projects: options.projects ? projectStatuses(view) : undefined,
    packs: packFigures(store, view),
    skipped: tree.skipped.size,
    interrupted: hasInterruptedWrite(store),
    git: repository ? await gitStatus(store, repository, isRestricted) : null,
  };
}

async function gitStatus(store: Store, repository: Repository, isRestricted: boolean): Promise<GitStatus> {
  const { root } = store;
  const [branch, settings, files] = await Promise.all([
    currentBranch(repository),
    readGitSettings(root),
    uncommittedFiles(root, repository.prefix),
  ]);
  const remote = remoteOf(branch, settings);
  const tips = branch && remote ? await readTips(root, branch, remote, settings) : undefined;
  const apart = tips && (await countApart(root, tips));
  const uncommitted = isRestricted ? [] : files.map(({ path }) => path);
  return {
    branch: branch ?? null,
    uncommitted,
    heldBack: await heldBackAmong(store, uncommitted),
    hasRemote: remote !== undefined,
    upstream: tips ? `${remote}/${tips.branch}` : null,
    unpushed: apart?.ahead ?? 0,
    unpulled: apart?.behind ?? 0,
    lastSync: lastSyncOf(store, isRestricted),
  };
}

/** Why a sync stopped may name any note. */
function lastSyncOf(store: Store, isRestricted: boolean): LastSync | null {
  const { last = null } = readSyncState(store);
  if (!last?.error || !isRestricted) return last;
  const error = { code: last.error.code, message: 'The last sync failed.', hint: 'Tell the owner of the vault.' };
  return { at: last.at, error };
}
