import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isLockedOut } from '../../store/git/git.ts';
import { transferLargeFiles } from '../../store/git/lfs-transfer.ts';
import { remoteFailure, tryRemote, withRemote } from '../../store/git/remote.ts';
import type { Repository } from '../../store/git/repository.ts';
import type { GitSettings } from '../../store/git/settings.ts';

const LOCK_RETRIES = 4;
const LOCK_PAUSE = 100;
/** How git and the common hosts say that another push came first. */
const PUSHED_FIRST =
  /fetch first|non-fast-forward|cannot lock ref|failed to (?:lock|update ref)|incorrect old value|already exists/;

/** All that a sync says to one remote. */
export class Remote {
  readonly name: string;
  private readonly repository: Repository;
  private readonly settings: GitSettings;

  constructor(repository: Repository, name: string, settings: GitSettings) {
    this.repository = repository;
    this.name = name;
    this.settings = settings;
  }

  get url(): string | undefined {
    return this.settings.get(`remote.${this.name}.url`);
  }

  /** Pushes may go to another place than fetches come from. */
  get pushesElsewhere(): boolean {
    return [...this.settings.keys()].some(
      (key) => key === `remote.${this.name}.pushurl` || key.endsWith('.pushinsteadof'),
    );
  }

  get isShallow(): boolean {
    return existsSync(join(this.repository.commonDir, 'shallow'));
  }

  /** `branch` is the one that is needed. A clone of a single other branch, or a bare one, is not set up to fetch it. */
  async fetch(branch: string, ...flags: string[]): Promise<void> {
    const [configured, all] = [
      this.settings.get(`remote.${this.name}.fetch`),
      `+refs/heads/*:refs/remotes/${this.name}/*`,
    ];
    const isCovered = configured === all || configured?.endsWith(`:refs/remotes/${this.name}/${branch}`);
    const quietly = ['--no-tags', '--no-recurse-submodules', '--no-auto-gc'];
    await this.run(
      'fetch',
      '--progress',
      '--prune',
      ...quietly,
      ...flags,
      '--',
      this.name,
      ...(isCovered ? [] : [all]),
    );
  }

  async defaultBranch(): Promise<string | undefined> {
    return /^ref: refs\/heads\/(\S+)/.exec(await this.run('ls-remote', '--symref', '--', this.name, 'HEAD'))?.[1];
  }

  /** False when another machine pushed first. */
  async push(commit: string, branch: string): Promise<boolean> {
    const args = ['push', '--progress', '--no-recurse-submodules', '--', this.name, `${commit}:refs/heads/${branch}`];
    let result = await tryRemote(this.repository.top, args, this.settings);
    // Another push locks the remote's branch only for a moment. A lock that stays was left by a crash.
    for (let attempt = 1; isLockedOut(result); attempt++) {
      if (attempt > LOCK_RETRIES) throw remoteFailure(args, result);
      await sleep(LOCK_PAUSE * attempt);
      result = await tryRemote(this.repository.top, args, this.settings);
    }
    if (result.code === 0) return true;
    if (PUSHED_FIRST.test(result.stderr) && !/hook declined/.test(result.stderr)) return false;
    throw remoteFailure(args, result);
  }

  /** `fetch` and `push` move the large files of a commit. `pull` also puts them in place of their pointers. */
  async lfs(action: 'fetch' | 'push' | 'pull', ...commit: string[]): Promise<void> {
    await transferLargeFiles(this.repository.top, [action, this.name, ...commit], commit[0] ?? 'HEAD', this.settings);
  }

  private run(...args: string[]): Promise<string> {
    return withRemote(this.repository.top, args, this.settings);
  }
}
