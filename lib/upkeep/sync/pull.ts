import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { counted } from '../../base/strings.ts';
import { tryCommitting } from '../../store/git/commit.ts';
import { askGit, gitFailure, tryGit } from '../../store/git/git.ts';
import { commitMessage } from '../../store/git/log.ts';
import { diffTrees, emptyTree } from '../../store/git/objects.ts';
import type { Repository } from '../../store/git/repository.ts';
import { type GitSettings, isOn } from '../../store/git/settings.ts';
import { commitPending } from '../../store/write/commit-pending.ts';
import type { Writer } from '../../store/write/writer.ts';
import { assertNoIncomingHooks, assertNoMassDeletion } from './guards.ts';
import type { Conflict } from './merge-trees.ts';
import { fastForward } from './pulled-files.ts';

export interface Pull {
  local?: string;
  remote: string;
  /** Both sides have commits of their own. */
  diverged: boolean;
  settings: GitSettings;
  /** The user has agreed to a mass deletion. */
  accept?: boolean;
}

/** Brings the remote's commits into the branch and the files. With files `inTheWay`, it has changed nothing. */
export async function pull(
  writer: Writer,
  repository: Repository,
  request: Pull,
): Promise<{ conflicts: Conflict[]; inTheWay: string[] }> {
  const { local, remote, diverged, settings, accept } = request;
  const { root } = writer.store;
  const merged =
    local && diverged ? await mergeCommit(writer, repository, local, request) : { tip: remote, conflicts: [] };
  const incoming = await diffTrees(repository, local ?? (await emptyTree(root)), merged.tip);
  assertNoIncomingHooks(repository, settings, incoming);
  const changes = [...incoming.changes.values()].filter(({ path }) => path.startsWith(repository.prefix));
  const pathsWithout = (key: 'before' | 'after'): string[] =>
    changes.filter((change) => !change[key]).map(({ path }) => path);
  if (!accept) await assertNoMassDeletion(root, pathsWithout('after'), pathsWithout('before'), 'remote');
  const inTheWay = await fastForward(writer, repository, { from: local, to: merged.tip, diff: incoming, settings });
  if (inTheWay.length > 0) return { conflicts: [], inTheWay };
  // Edits that were saved meanwhile, and have been merged.
  await commitPending(writer);
  if (settings.has('core.hookspath') || existsSync(join(repository.commonDir, 'hooks', 'post-merge')))
    // As after git's own pull, its outcome changes nothing. git before 2.36 cannot run a hook by name.
    await tryGit(root, ['hook', 'run', '--ignore-missing', 'post-merge', '--', '0']);
  return { conflicts: merged.conflicts, inTheWay };
}

async function mergeCommit(
  { store, warn }: Writer,
  repository: Repository,
  local: string,
  { remote, settings }: Pull,
): Promise<{ tip: string; conflicts: Conflict[] }> {
  const { mergeTrees } = await import('./merge-trees.ts');
  // Vaults that were started separately have no commit in common.
  const base = (await askGit(store.root, ['merge-base', local, remote])) ?? (await emptyTree(store.root));
  const { tree, conflicts } = await mergeTrees(repository, store.stateFolder(), base, local, remote);
  const subject = `Merge the remote${conflicts.length > 0 ? `, with ${counted(conflicts.length, 'conflict')}` : ''}`;
  const signing = isOn(settings, 'commit.gpgsign') ? ['--gpg-sign'] : [];
  const args = [
    'commit-tree',
    ...signing,
    '-p',
    local,
    '-p',
    remote,
    '-m',
    commitMessage(subject, 'sync', store.actor),
    tree,
  ];
  const result = await tryCommitting(store.root, args, {}, warn);
  if (result.code !== 0) throw gitFailure(args, result);
  const inVault = (path: string): string => path.slice(repository.prefix.length);
  return {
    tip: result.stdout.toString().trim(),
    conflicts: conflicts.map(({ path, kind, copy }) => ({ path: inVault(path), kind, copy: inVault(copy) })),
  };
}
