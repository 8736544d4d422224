import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { SheafError, toSheafError } from '../../base/errors.ts';
import { askGit } from '../../store/git/git.ts';
import { headCommit } from '../../store/git/head.ts';
import { hasLfsFilter, LFS_MISSING, setUpLfs } from '../../store/git/lfs.ts';
import { clearAbandonedGitLocks } from '../../store/git/locks.ts';
import { isAncestor } from '../../store/git/log.ts';
import type { Repository } from '../../store/git/repository.ts';
import { type GitSettings, isOn, readGitSettings, registerMergeDriver } from '../../store/git/settings.ts';
import { timestamp } from '../../store/note/dates.ts';
import type { Store } from '../../store/store.ts';
import { withLock } from '../../store/write/lock.ts';
import { whileLocked } from '../../store/write/while-locked.ts';
import { commitLocal } from './commit-local.ts';
import { assertAllowed, branchToSync, obstruction, seemsRewritten, stopAtRewrite } from './guards.ts';
import type { Conflict } from './merge-trees.ts';
import { type Suspect, suspectsBetween } from './plain-merges.ts';
import { pull } from './pull.ts';
import { Remote } from './remote.ts';
import { readSyncState, updateSyncState } from './state.ts';
import {
  countApart,
  newestTaken,
  readTips,
  remoteOf,
  requireRemote,
  setUpstream,
  type Tips,
  upstreamOf,
} from './upstream.ts';

export interface SyncOptions {
  /** Go on past a rewritten remote or a mass deletion. */
  accept?: boolean;
  /** Commit and pull, but do not push. */
  pullOnly?: boolean;
}

export interface SyncResult {
  /** Commits taken from the remote, and given to it. */
  pulled: number;
  pushed: number;
  conflicts: Conflict[];
  /** How many files that were edited outside Sheaf it committed. */
  edited: number;
  /** Files that it did not commit. A warning gives the reason for each. */
  heldBack: string[];
  /** Commits that the remote still lacks: after `pullOnly`, or because they were made while it pushed. */
  unpushed: number;
  warnings: string[];
}

const MAX_ATTEMPTS = 8;
/** Milliseconds per attempt, of which a random part is waited, so that racing machines fall out of step. */
const BACKOFF = 50;

/** How many more commits a shallow clone fetches before it fetches them all. */
const FIRST_DEPTH = 100;

/** Commits outside edits, then fetches, merges and pushes. Writers wait only for the local steps, never for the network. */
export async function sync(store: Store, options: SyncOptions = {}): Promise<SyncResult> {
  const repository = store.requireRepository();
  return withLock(join(store.stateFolder(), 'sync-lock'), async (abandonedAt) => {
    try {
      if (abandonedAt !== undefined) await clearAbandonedGitLocks(repository, abandonedAt, 'remote');
      await assertAllowed(store, repository);
      const [branch, settings] = await Promise.all([branchToSync(repository), readGitSettings(store.root)]);
      const result = await new Sync(store, repository, branch, settings, options).run();
      updateSyncState(store, { last: { at: timestamp() } });
      return result;
    } catch (error) {
      updateSyncState(store, { last: { at: timestamp(), error: toSheafError(error).toJSON() } });
      throw error;
    }
  });
}

/** How far the pull of one attempt got. */
interface Integrated {
  tips: Tips;
  ahead: number;
  inTheWay: string[];
  /** What merges by plain git may have lost, among the commits that come and go. */
  suspects: Suspect[];
}

class Sync {
  private readonly result: SyncResult = {
    pulled: 0,
    pushed: 0,
    conflicts: [],
    edited: 0,
    heldBack: [],
    unpushed: 0,
    warnings: [],
  };
  private readonly store: Store;
  private readonly repository: Repository;
  private readonly branch: string;
  private readonly settings: GitSettings;
  private readonly options: SyncOptions;
  private defaultBranch?: Promise<string | undefined>;
  private usesLfs = false;

  constructor(store: Store, repository: Repository, branch: string, settings: GitSettings, options: SyncOptions) {
    this.store = store;
    this.repository = repository;
    this.branch = branch;
    this.settings = settings;
    this.options = options;
  }

  private get remote(): Remote {
    return new Remote(this.repository, requireRemote(this.store.root, this.branch, this.settings), this.settings);
  }

  async run(): Promise<SyncResult> {
    const { store, settings, result } = this;
    await registerMergeDriver(store.root, settings, this.repository.prefix === '');
    if (existsSync(join(store.root, '.sheaf', 'allowed_signers')) && !isOn(settings, 'commit.gpgsign')) {
      result.warnings.push(
        "This vault's commits are signed, and this machine's are not. Run sheaf verify --enable-signing.",
      );
    }
    // Edits are committed even when there is no remote, or it cannot be reached.
    const steps = [this.commitLocal(), this.lastSeenTip().then((tip) => this.fetch().then(() => tip))] as const;
    await Promise.allSettled(steps);
    await steps[0];
    const seen = await steps[1];
    for (let attempt = 1; ; attempt++) {
      const { tips, ahead, inTheWay } = await this.integrate(seen);
      if (inTheWay.length === 0 && (await this.give(tips, ahead)))
        return { ...result, warnings: [...new Set(result.warnings)] };
      const committed = await this.commitLocal();
      // What a commit does not clear away is held back or ignored.
      if (inTheWay.length > 0 && (committed === 0 || attempt === MAX_ATTEMPTS)) throw obstruction(inTheWay);
      if (attempt === MAX_ATTEMPTS)
        throw new SheafError(
          'git',
          `Another machine pushed first, ${MAX_ATTEMPTS} times in a row.`,
          'Your changes are safe here. Sync again.',
        );
      if (inTheWay.length > 0) continue;
      await sleep(Math.random() * BACKOFF * attempt);
      await this.fetch();
    }
  }

  private async fetch(...flags: string[]): Promise<void> {
    const { remote, branch } = this;
    await remote.fetch(upstreamOf(branch, remote.name, this.settings) ?? branch, ...flags);
  }

  private readTips(): Promise<Tips> {
    const askDefault = (): Promise<string | undefined> => {
      this.defaultBranch ??= this.remote.defaultBranch();
      return this.defaultBranch;
    };
    return readTips(this.store.root, this.branch, this.remote.name, this.settings, askDefault);
  }

  private get address(): string {
    return `${this.remote.url} ${this.branch}`;
  }

  private async lastSeenTip(): Promise<string | undefined> {
    const { seen } = readSyncState(this.store);
    if (seen && seen.address !== this.address) return undefined;
    // git records a push as the remote's state even when it went to another address.
    if (remoteOf(this.branch, this.settings) && this.remote.pushesElsewhere) return seen?.tip;
    const tip = await newestTaken(this.store.root, seen?.tip);
    if (tip !== seen?.tip) this.remember(tip);
    return tip;
  }

  private remember(tip: string | undefined): void {
    if (tip) updateSyncState(this.store, { seen: { address: this.address, tip } });
  }

  /** Returns how many files it committed. */
  private async commitLocal(): Promise<number> {
    const { committed, heldBack, warnings } = await commitLocal(this.store, this.options.accept);
    this.result.edited += committed.length;
    this.result.heldBack = heldBack;
    this.result.warnings.push(...warnings);
    return committed.length;
  }

  /** A shallow clone may lack the commit at which the two sides parted, which looks like a rewrite. */
  private async deepen(seen: string | undefined): Promise<void> {
    const { root } = this.store;
    for (const depth of [`--deepen=${FIRST_DEPTH}`, '--unshallow']) {
      if (!this.remote.isShallow) return;
      const tips = await this.readTips();
      if (!tips.local || !tips.remote) return;
      const meets = await askGit(root, ['merge-base', tips.local, tips.remote]);
      if (meets && !(await seemsRewritten(root, seen, tips))) return;
      await this.fetch(depth);
    }
  }

  /** Downloads large files while no writer has to wait. The setting may itself have come with the last pull. */
  private async fetchLargeFiles(): Promise<void> {
    const { store, remote } = this;
    if ((await store.config()).git?.lfsAbove === undefined) return;
    const wasSetUp = this.usesLfs || hasLfsFilter(this.settings);
    this.usesLfs = await setUpLfs(store.root);
    if (!this.usesLfs) return void this.result.warnings.push(LFS_MISSING);
    const tips = await this.readTips();
    if (tips.remote && tips.remote !== tips.local) await remote.lfs('fetch', tips.remote);
    if (!wasSetUp && tips.local) await remote.lfs('pull');
  }

  private async integrate(seen: string | undefined): Promise<Integrated> {
    const { store, repository, settings, options, result } = this;
    await this.deepen(seen);
    await this.fetchLargeFiles();
    // It may have to ask the remote, for which no writer should wait.
    if (!upstreamOf(this.branch, this.remote.name, settings)) await this.readTips();
    const { warnings, ...state } = await whileLocked(store, async (writer): Promise<Integrated> => {
      if ((await branchToSync(repository)) !== this.branch)
        throw new SheafError('conflict', `git left the branch ${this.branch} during the sync.`, 'Sync again.');
      const tips = await this.readTips();
      if (!options.accept && (await seemsRewritten(store.root, seen, tips)))
        await stopAtRewrite(store.root, `${this.remote.name}/${tips.branch}`);
      const [{ ahead, behind }, suspects] = await Promise.all([
        countApart(store.root, tips),
        tips.local && tips.remote ? suspectsBetween(repository.top, tips.local, tips.remote) : [],
      ]);
      if (behind === 0 || !tips.remote) return { tips, ahead, inTheWay: [], suspects };
      const request = { ...options, local: tips.local, remote: tips.remote, diverged: ahead > 0, settings };
      const { conflicts, inTheWay } = await pull(writer, repository, request);
      if (inTheWay.length > 0) return { tips, ahead, inTheWay, suspects };
      result.pulled += behind;
      result.conflicts.push(...conflicts);
      const pulled = { ...tips, local: await headCommit(store.root) };
      const apart = await countApart(store.root, pulled);
      if (apart.behind > 0) throw notSo('The pull did not reach the branch.');
      return { tips: pulled, ahead: apart.ahead, inTheWay, suspects };
    });
    result.warnings.push(...warnings);
    if (state.inTheWay.length > 0) return state;
    this.remember(state.tips.remote);
    if (!this.usesLfs && result.pulled > 0) await this.fetchLargeFiles();
    return state.suspects.length > 0 ? this.holdLost(state) : state;
  }

  private async holdLost(state: Integrated): Promise<Integrated> {
    const { store, result } = this;
    result.warnings.push(...(await (await import('./lost-notes.ts')).holdLostNotes(store, state.suspects)));
    const tips = { ...state.tips, local: await headCommit(store.root) };
    return { ...state, tips, ahead: (await countApart(store.root, tips)).ahead };
  }

  /** Pushes what there is to push, and looks whether it arrived. False when another machine pushed first. */
  private async give({ local, remote: remoteTip, branch }: Tips, ahead: number): Promise<boolean> {
    const { store, remote, result } = this;
    const mustPush = local !== undefined && ahead > 0 && !this.options.pullOnly;
    result.unpushed = ahead;
    if (mustPush) {
      if (this.usesLfs) await remote.lfs('push', local);
      if (!(await remote.push(local, branch))) return false;
      result.unpushed = await this.unpushedAfter(local);
      result.pushed = ahead;
      this.remember(local);
    }
    if (mustPush || remoteTip) await setUpstream(store.root, this.branch, remote.name, branch, this.settings);
    return true;
  }

  private async unpushedAfter(pushed: string): Promise<number> {
    const { root } = this.store;
    let tips = await this.readTips();
    // git records where a push arrived. Where it has not, or pushes go elsewhere, the remote itself is asked.
    if (tips.remote !== pushed || this.remote.pushesElsewhere) {
      await this.fetch();
      tips = await this.readTips();
      if (!tips.remote || !(await isAncestor(root, pushed, tips.remote)))
        throw notSo(`git pushed, but ${this.remote.name} does not show the commit on ${tips.branch}.`);
    }
    return (await countApart(root, tips)).ahead;
  }
}

function notSo(cause: string): SheafError {
  return new SheafError(
    'git',
    cause,
    'Your changes are safe here. Look at git status and git remote -v, then sync again.',
  );
}
