import { statSync } from 'node:fs';
import { basename, join, parse } from 'node:path';
import { asWarning, SheafError } from '../../base/errors.ts';
import { isAtOrBelow } from '../../base/paths.ts';
import { joinPath, safeName } from '../../store/note/paths.ts';
import { stripSecrets } from '../../store/secrets/strip.ts';
import type { Store } from '../../store/store.ts';
import { cacheFolderOf } from '../../store/system/places.ts';
import type { Written } from '../../store/write/plan.ts';
import type { Inventory } from './imported.ts';
import { detectKind, readerOf } from './kinds.ts';
import type { ImportPlan, Outcome } from './plan.ts';
import type { Finding, ImportOptions, ReadContext, SourceReader } from './reader.ts';
import { isWebAddress, sourceOf } from './sources.ts';
import { versionOf } from './stamp.ts';
import { tamePath } from './tame-path.ts';

export interface ImportResult extends Partial<Written> {
  added: number;
  updated: number;
  unchanged: number;
  archived: number;
  /** Attachments that were added or replaced. */
  attachments: number;
  /** The folders that got new notes. */
  folders: string[];
  skipped: { source: string; reason: string }[];
  /** Guesses that were made, such as which column is the title. */
  notices: string[];
  /** False when a cap or a failure kept part of a source from being read. */
  complete: boolean;
}

export interface Job extends ImportOptions {
  location: string;
}

/** What the sources of one run have in common. */
export interface Run {
  store: Store;
  inventory: Inventory;
  plan: ImportPlan;
  result: ImportResult;
  seen: Set<string>;
}

export function nameOf(location: string): string {
  if (isWebAddress(location)) return new URL(location).hostname;
  return isFolder(location) ? basename(location) : parse(location).name;
}

function isFolder(location: string): boolean {
  return !isWebAddress(location) && statSync(location).isDirectory();
}

/** Takes what the reader of one source finds into the run's plan. */
export class SourceImport {
  private readonly unreadable: string[] = [];
  private isComplete = true;
  private readonly shared: Run;
  private readonly job: Job;

  constructor(shared: Run, job: Job) {
    this.shared = shared;
    this.job = job;
  }

  async run(): Promise<void> {
    const { job } = this;
    const { store, inventory, result, seen } = this.shared;
    const reader = await readerOf(job.kind ?? detectKind(job.location));
    const folder = this.folderFor(reader);
    const context: ReadContext = {
      options: job,
      isKnown: (source, version) => inventory.bySource.get(source)?.version === versionOf(version, job),
      has: (source) => inventory.bySource.has(source),
      cacheFolder: join(cacheFolderOf(store.root), 'import'),
      vault: store.root,
      harmless: this.shared.plan.harmless,
    };
    for await (const finding of reader.read(job.location, context)) {
      await this.take(finding, folder).catch((error) => this.skip(nameIn(finding), asWarning(error)));
      store.progress('Reading', seen.size, Number.POSITIVE_INFINITY);
    }
    if (!job.prune) return;
    if (this.isComplete) this.prune(reader);
    else result.notices.push('Nothing was pruned, because not all of the source could be read.');
  }

  private folderFor({ folderName }: SourceReader): string {
    const { folder, project, location } = this.job;
    if (folder !== undefined) return folder === '.' ? '' : tamePath(stripSecrets(folder));
    const parent = project ? `projects/${safeName(stripSecrets(project))}` : 'imports';
    const wanted = `${parent}/${folderName ?? safeName(stripSecrets(nameOf(location)))}`;
    if (folderName || !isFolder(location)) return wanted;
    // Two folders named `docs` must not mix, or their links and attachments would.
    let free = wanted;
    for (let number = 2; this.isAnothersFolder(free); number++) free = `${wanted} ${number}`;
    return free;
  }

  private isAnothersFolder(folder: string): boolean {
    const root = sourceOf(this.job.location);
    const inside = [...this.shared.inventory.bySource].filter(([, { path }]) => path.startsWith(`${folder}/`));
    return inside.length > 0 && !inside.some(([source]) => isAtOrBelow(root, source));
  }

  private prune(reader: SourceReader): void {
    const { job } = this;
    const { inventory, plan, result, seen } = this.shared;
    for (const [source, note] of inventory.bySource) {
      if (seen.has(source) || note.isRetired) continue;
      const isCovered = reader.covers?.(job.location, source, job) ?? isAtOrBelow(sourceOf(job.location), source);
      if (!isCovered || this.unreadable.some((other) => isAtOrBelow(other, source))) continue;
      try {
        plan.prune(note);
        note.isRetired = true;
        result.archived++;
      } catch (error) {
        this.skip(source, asWarning(error));
      }
    }
  }

  private skip(source: string, reason: string, isGone = false): void {
    this.shared.result.skipped.push({ source: stripSecrets(source), reason: stripSecrets(reason) });
    // A bad line may be any of its file's records.
    if (!isGone) this.unreadable.push(source.replace(/:\d+$/, ''));
  }

  private async take(finding: Finding, folder: string): Promise<void> {
    const { job } = this;
    const { inventory, plan, result, seen } = this.shared;
    let outcome: Outcome | undefined;
    if ('item' in finding || 'unchanged' in finding) {
      const source = stripSecrets(nameIn(finding));
      if (seen.has(source)) throw new SheafError('exists', 'It appears twice.', 'The first was imported.');
      seen.add(source);
      const known = inventory.bySource.get(source);
      outcome = 'item' in finding ? await plan.item(finding.item, folder, job) : known && plan.keep(known);
      if (outcome === 'added' && !result.folders.includes(folder)) result.folders.push(folder);
    } else if ('attachment' in finding) {
      if (plan.attachment(joinPath(folder, tamePath(finding.attachment)), finding.bytes)) result.attachments++;
    } else if ('restored' in finding) {
      outcome = plan.restored(finding.restored, finding.bytes, job.onClash);
      if (!outcome)
        this.skip(finding.restored, 'The vault has another version. Choose with --on-clash replace or copy.');
    } else if ('skipped' in finding) {
      this.skip(finding.skipped, finding.reason, finding.isGone);
    } else if ('incomplete' in finding) {
      this.isComplete = false;
      result.complete = false;
      plan.warnings.add(finding.incomplete);
    } else {
      result.notices.push(finding.notice);
    }
    if (outcome) result[outcome]++;
  }
}

function nameIn(finding: Finding): string {
  return 'item' in finding ? finding.item.source : String(Object.values(finding)[0]);
}
