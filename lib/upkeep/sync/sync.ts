import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { SheafError, toSheafError } from '../../base/errors.ts';
import { clearAbandonedGitLocks } from '../../store/git/locks.ts';
import type { Repository } from '../../store/git/repository.ts';
import { type GitSettings, isOn, readGitSettings, registerMergeDriver } from '../../store/git/settings.ts';
import { timestamp } from '../../store/note/dates.ts';
import { isNotePath } from '../../store/note/paths.ts';
import type { Store } from '../../store/store.ts';
import { commitPending } from '../../store/write/commit-pending.ts';
import { withLock } from '../../store/write/lock.ts';
import { commitEdited, editedFiles } from '../../store/write/outside-edits.ts';
import { whileLocked } from '../../store/write/writer.ts';
import { assertNoMassDeletion, assertNotRewritten, branchToSync } from './guards.ts';
import type { Conflict } from './merge-trees.ts';
import { pull } from './pull.ts';
import { readSyncState, updateSyncState } from './state.ts';
import { countApart, fetchOrigin, newestTaken, pushTo, readTips, setUpstream, type Tips } from './upstream.ts';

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
  /** Files that it did not commit, because they hold a credential. */
  heldBack: string[];
  warnings: string[];
}

const MAX_ATTEMPTS = 8;
/** Milliseconds per attempt, of which a random part is waited, so that racing machines fall out of step. */
const BACKOFF = 50;

/** Commits outside edits, then fetches, merges and pushes. Writers wait only for the local steps, never for the network. */
export async function sync(store: Store, options: SyncOptions = {}): Promise<SyncResult> {
  const repository = store.requireRepository();
  return withLock(join(store.stateFolder(), 'sync-lock'), async (abandonedAt) => {
    try {
      if (abandonedAt !== undefined) await clearAbandonedGitLocks(repository, abandonedAt, 'remote');
      await assertAllowed(store, repository);
      const branch = branchToSync(repository);
      const result = await new Sync(store, repository, branch, await readGitSettings(store.root), options).run();
      updateSyncState(store, { last: { at: timestamp() } });
      return result;
    } catch (error) {
      updateSyncState(store, { last: { at: timestamp(), error: toSheafError(error).toJSON() } });
      throw error;
    }
  });
}

async function assertAllowed(store: Store, { prefix, top }: Repository): Promise<void> {
  const { commit = prefix === '', sync: allowed = prefix === '' } = (await store.config()).git ?? {};
  if (commit && allowed) return;
  const cause = prefix
    ? `This vault lies inside the repository ${top}, all of which a sync would pull and push.`
    : 'sheaf.yaml turns commits or sync off.';
  throw new SheafError('git', cause, 'Use git itself, or set both git.commit and git.sync to true with sheaf config.');
}

/** Whether a note may have been approved or rejected by hand. Without its zero bytes, UTF-16 reads as ASCII too. */
function hasVerdict(file: string): boolean {
  if (!existsSync(file)) return false;
  const text = readFileSync(file, 'latin1').replaceAll('\0', '');
  return /^review: *["']?(?:approved|rejected)/im.test(text);
}

class Sync {
  private readonly result: SyncResult = { pulled: 0, pushed: 0, conflicts: [], edited: 0, heldBack: [], warnings: [] };
  private readonly store: Store;
  private readonly repository: Repository;
  private readonly branch: string;
  private readonly settings: GitSettings;
  private readonly options: SyncOptions;

  constructor(store: Store, repository: Repository, branch: string, settings: GitSettings, options: SyncOptions) {
    this.store = store;
    this.repository = repository;
    this.branch = branch;
    this.settings = settings;
    this.options = options;
  }

  async run(): Promise<SyncResult> {
    const { store, settings, result } = this;
    await registerMergeDriver(store.root, settings, this.repository.prefix === '');
    if (existsSync(join(store.root, '.sheaf', 'allowed_signers')) && !isOn(settings, 'commit.gpgsign')) {
      result.warnings.push(
        "This vault's commits are signed, and this machine's are not. Run sheaf verify --enable-signing.",
      );
    }
    const seen = await this.lastSeenTip();
    for (let attempt = 1; attempt <= MAX_ATTEMPTS; attempt++) {
      // Edits are committed even when the remote cannot be reached.
      const steps = await Promise.allSettled([this.commitLocal(), fetchOrigin(store.root, settings)]);
      for (const step of steps) if (step.status === 'rejected') throw step.reason;
      const { tips, ahead } = await this.integrate(seen);
      const mustPush = ahead > 0 && !this.options.pullOnly;
      if (mustPush && !(await pushTo(store.root, tips.local ?? '', tips.branch, settings))) {
        await sleep(Math.random() * BACKOFF * attempt);
        continue;
      }
      if (mustPush) this.remember(tips.local);
      if (mustPush || tips.remote) await setUpstream(store.root, this.branch, tips.branch, settings);
      return { ...result, pushed: mustPush ? ahead : 0, warnings: [...new Set(result.warnings)] };
    }
    throw new SheafError(
      'git',
      `Another machine pushed first, ${MAX_ATTEMPTS} times in a row.`,
      'Your changes are safe here. Sync again.',
    );
  }

  private get address(): string {
    return `${this.settings.get('remote.origin.url')} ${this.branch}`;
  }

  private async lastSeenTip(): Promise<string | undefined> {
    const { seen } = readSyncState(this.store);
    if (seen && seen.address !== this.address) return undefined;
    const tip = await newestTaken(this.store.root, seen?.tip);
    if (tip !== seen?.tip) this.remember(tip);
    return tip;
  }

  private remember(tip: string | undefined): void {
    if (tip) updateSyncState(this.store, { seen: { address: this.address, tip } });
  }

  private async commitLocal(): Promise<void> {
    const { store, result } = this;
    const { committed, heldBack, warnings } = await whileLocked(store, async (writer) => {
      await commitPending(writer);
      const edited = await editedFiles(writer);
      const pathsWith = (change: string): string[] =>
        edited.filter((file) => file.change === change).map(({ path }) => path);
      if (!this.options.accept)
        await assertNoMassDeletion(store.root, pathsWith('removed'), pathsWith('added'), 'here');
      return commitEdited(writer, edited);
    });
    result.edited += committed.length;
    result.heldBack = heldBack;
    result.warnings.push(...warnings);
    const reviewed = committed.filter((path) => isNotePath(path) && hasVerdict(join(store.root, path)));
    if (reviewed.length === 0) return;
    const { settleVerdicts } = await import('../../capture/review/decide.ts');
    result.warnings.push(...(await settleVerdicts(store, reviewed)));
  }

  private async integrate(seen: string | undefined): Promise<{ tips: Tips; ahead: number }> {
    const { store, repository, settings, options, result } = this;
    const { warnings, ...state } = await whileLocked(store, async (writer) => {
      const tips = await readTips(store.root, this.branch, settings);
      if (!options.accept) await assertNotRewritten(store.root, seen, tips);
      const { ahead, behind } = await countApart(store.root, tips);
      if (behind === 0 || !tips.remote) return { tips, ahead };
      const { tip, conflicts } = await pull(writer, repository, {
        ...options,
        local: tips.local,
        remote: tips.remote,
        diverged: ahead > 0,
        settings,
      });
      result.pulled += behind;
      result.conflicts.push(...conflicts);
      // Where both sides had commits, the merge is one more to push.
      return { tips: { ...tips, local: tip }, ahead: ahead > 0 ? ahead + 1 : 0 };
    });
    this.remember(state.tips.remote);
    result.warnings.push(...warnings);
    return state;
  }
}
