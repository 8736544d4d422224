import { lstatSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SheafError, toSheafError } from '../base/errors.ts';
import type { Audience, Reader } from './gate/audience.ts';
import { RIGHTS } from './gate/audience.ts';
import { View } from './gate/view.ts';
import { findRepository, type Repository } from './git/repository.ts';
import { type IndexedFiles, VaultIndex } from './index/vault-index.ts';
import { readConfig, servedProjects } from './settings/config.ts';
import type { Config } from './settings/config-schema.ts';
import { labelOf } from './system/places.ts';

export interface VaultOptions {
  /** Who is making changes, for the audit trail. Default: `SHEAF_ACTOR`, else `user`. */
  actor?: string;
  /** The actor is an AI agent: its writes go to review, and private notes are hidden from it. Default: `SHEAF_AGENT`. */
  agent?: boolean;
  /** Watch the files between reads instead of comparing all of them on each. Default: true. */
  watch?: boolean;
  /** Hears of files that a read had to skip or could only partly understand. */
  onWarning?: (message: string) => void;
  onProgress?: (task: string, done: number, total: number) => void;
}

/** Who is using the vault. With nothing set it is the owner, who sees everything. */
export interface Access {
  /** An agent's writes go to review, and it never sees a private note, which it would send to its model. */
  agent?: boolean;
  /** Only the notes of these projects. An empty name stands for the global notes. */
  projects?: string[];
  /** An agent's writes go to review even where the vault has turned that off. */
  alwaysReviewed?: boolean;
  /** The user holds a token, and is not the vault's owner. */
  byToken?: boolean;
  /** Held notes count as visible. */
  reviewing?: boolean;
}

/** Where notes are read from: the folder, or a revision. */
interface Source {
  current(): Promise<IndexedFiles>;
  read(path: string): Buffer;
}

/** What every operation works on: one vault's folder, settings, index and repository. */
export class Store {
  readonly root: string;
  readonly actor: string;
  readonly warn: (message: string) => void;
  readonly progress: (task: string, done: number, total: number) => void;
  readonly access: Access;
  /** Throws if a write must not go ahead. It runs once the lock is held. */
  readonly precondition?: () => Promise<void>;
  private readonly indexer: VaultIndex;
  private readonly source: Source;

  constructor(folder: string, options: VaultOptions = {}) {
    if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
      throw new SheafError(
        'no_vault',
        `${folder} is not a folder.`,
        'Check the path, or start a vault there with sheaf init.',
      );
    }
    this.root = realpathSync.native(folder);
    this.actor = options.actor || process.env.SHEAF_AGENT || process.env.SHEAF_ACTOR || 'user';
    this.access = { agent: options.agent ?? Boolean(process.env.SHEAF_AGENT) };
    this.warn = options.onWarning ?? (() => {});
    this.progress = options.onProgress ?? (() => {});
    // The index names the files that it cannot read, and those may be private.
    const warnOfFiles = this.access.agent ? () => {} : this.warn;
    this.indexer = new VaultIndex(this.root, { warn: warnOfFiles, progress: this.progress }, options.watch ?? true);
    this.source = { current: () => this.indexer.current(), read: (path) => readFileSync(`${this.root}/${path}`) };
  }

  /** The same vault and index for another user. */
  as({ actor = this.actor, ...access }: Access & { actor?: string }): Store {
    return this.with({ actor, access: { ...this.access, ...access } });
  }

  reviewing(): Store {
    return this.as({ reviewing: true });
  }

  onlyIf(precondition: () => Promise<void>): Store {
    return this.with({ precondition });
  }

  /** The same vault with its notes read from elsewhere. */
  over(source: Source): Store {
    return this.with({ source });
  }

  private with(changes: object): Store {
    return Object.assign(Object.create(Store.prototype), this, changes);
  }

  config(): Promise<Config> {
    return readConfig(this.root);
  }

  /** The vault as this store's user may see it. */
  current(): Promise<View> {
    return this.viewFor(this.access.projects ? 'token' : 'owner');
  }

  /** The vault for an audience that the user passes it on to, who never gets more than an agent that asks. */
  async viewFor(audience: Audience, files?: IndexedFiles): Promise<View> {
    const reader = await this.readerFor(audience);
    const options = { reader, reviewing: this.access.reviewing, read: ({ path }: { path: string }) => this.read(path) };
    if (RIGHTS[reader.audience].wholeText) return new View(files ?? (await this.source.current()), options);
    const { censoredView } = await import('./gate/censored-view.ts');
    return censoredView(files ?? (await this.source.current()), options);
  }

  async readerFor(audience: Audience): Promise<Reader> {
    const { agent, projects } = this.access;
    if (!agent && RIGHTS[audience].wholeText) return { audience, projects };
    // Without its settings, an export or a model only gets more redacted. The others could get too much.
    const mayGuess = !agent && audience !== 'public';
    const { review, profiles, publish, harmless } = await this.config().catch((error): Config => {
      if (mayGuess) return {};
      throw error;
    });
    const sites = publish?.base ? [publish.base] : [];
    if (audience === 'public') return { audience, projects, publish, sites, harmless };
    if (!agent) return { audience, projects, sites, harmless };
    const served = projects ?? (await servedProjects(profiles));
    return { audience: 'agent', projects: served, isStrict: review === 'strict', sites, harmless };
  }

  repository(): Repository | undefined {
    return findRepository(this.root);
  }

  /** The repository, for an operation that cannot do without one. */
  requireRepository(): Repository {
    const repository = this.repository();
    if (!repository)
      throw new SheafError(
        'git',
        `${this.root} is not in a git repository.`,
        'Run sheaf init there; it changes no note.',
      );
    return repository;
  }

  /** Holds the lock and the journal. It lies in the git directory, so that processes with any environment share it. */
  stateFolder(): string {
    const repository = this.repository();
    if (!repository) return join(tmpdir(), `sheaf-${labelOf(this.root)}`);
    return join(repository.gitDir, 'sheaf', repository.prefix && labelOf(repository.prefix));
  }

  /** The place on disk of a path in the vault. It refuses one that would lead out of it. */
  fileOf(path: string): string {
    const parts = path.split('/');
    const refuse = (cause: string): SheafError =>
      new SheafError('invalid', `${path} ${cause}.`, 'Use a plain path inside the vault.');
    if (
      parts.some((part) => /^(?:\.{0,2}|\.git[. ]*|git~1)$/i.test(part)) ||
      /\0/.test(path) ||
      (process.platform === 'win32' && /[\\:]/.test(path))
    ) {
      throw refuse('is not a path inside the vault');
    }
    let file = this.root;
    for (const part of parts) {
      file = join(file, part);
      const stats = lstatSync(file, { throwIfNoEntry: false });
      if (!stats) break;
      if (stats.isSymbolicLink()) throw refuse('leads through a symbolic link');
    }
    return join(this.root, path);
  }

  /** The bytes of a file that the index has just seen. */
  read(path: string): Buffer {
    try {
      return this.source.read(path);
    } catch (error) {
      throw toSheafError(error, path);
    }
  }

  close(): Promise<void> {
    return this.indexer.close();
  }
}
