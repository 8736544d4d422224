import { realpathSync } from 'node:fs';
import { basename, join, parse, resolve } from 'node:path';
import { asWarning, SheafError } from '../errors.ts';
import { type Inventory, takeInventory } from '../import/imported.ts';
import { detectKind, readerOf } from '../import/kinds.ts';
import { ImportPlan, type Outcome, tamePath } from '../import/plan.ts';
import type { Finding, ImportOptions, ReadContext } from '../import/reader.ts';
import { isAtOrBelow, isWebAddress, sourceOf } from '../import/sources.ts';
import { versionOf } from '../import/stamp.ts';
import { joinPath, safeName } from '../note/paths.ts';
import { stripSecrets } from '../note/secrets.ts';
import { cacheFolderOf, resolveUserPath } from '../system/places.ts';
import { counted } from '../text/plain.ts';
import type { Store } from '../vault/store.ts';
import { type Written, write } from '../vault/write.ts';

export type { ImportOptions };

export interface ImportResult extends Partial<Written> {
  added: number;
  updated: number;
  unchanged: number;
  archived: number;
  skipped: { source: string; reason: string }[];
  /** Guesses that were made, such as which column is the title. */
  notices: string[];
  /** False when a cap or a failure kept part of a source from being read. */
  complete: boolean;
}

/** Turns a file, a folder or a site into notes, in one commit. Run again, it changes only what has changed. */
export function importSource(store: Store, source: string, options: ImportOptions = {}): Promise<ImportResult> {
  return run(
    store,
    [{ ...options, location: isWebAddress(source) ? source : realpathSync.native(resolveUserPath(source)) }],
    options.dryRun,
  );
}

/** Imports every entry of `sources` in `sheaf.yaml`. That file syncs, so its paths cannot lead out of the repository. */
export async function importSaved(
  store: Store,
  options: Pick<ImportOptions, 'dryRun' | 'prune'> = {},
): Promise<ImportResult> {
  const { sources = [] } = await store.config();
  if (sources.length === 0)
    throw new SheafError('usage', 'sheaf.yaml has no saved sources.', 'Save one with: sheaf import SOURCE --save');
  const jobs = sources.map(({ source, ...own }) => ({
    ...own,
    prune: options.prune ?? own.prune,
    location: savedLocation(store, source),
  }));
  return run(store, jobs, options.dryRun);
}

export function savedLocation(store: Store, source: string): string {
  if (isWebAddress(source)) return source;
  const location = realpathSync.native(resolve(store.root, source));
  if (isAtOrBelow(store.repository()?.top ?? store.root, location) && !/[\\/]\.git(?:$|[\\/])/i.test(location))
    return location;
  throw new SheafError(
    'forbidden',
    `The saved source ${source} is outside the vault's repository.`,
    'Import it by name instead.',
  );
}

interface Job extends ImportOptions {
  location: string;
}

async function run(store: Store, jobs: Job[], dryRun = false): Promise<ImportResult> {
  if (store.access.agent)
    throw new SheafError('forbidden', 'Only a person imports.', 'Ask the user to run sheaf import.');
  const inventory = takeInventory(store);
  const plan = new ImportPlan(store, inventory);
  const result: ImportResult = {
    added: 0,
    updated: 0,
    unchanged: 0,
    archived: 0,
    skipped: [],
    notices: [],
    complete: true,
  };
  for (const job of jobs) await new SourceImport(store, inventory, plan, result, job).run();
  store.progress('Reading', 0, 0);
  const warnings = [...plan.warnings];
  if (dryRun) return { ...result, warnings };
  const from = jobs.length === 1 ? nameOf(jobs[0]?.location ?? '') : counted(jobs.length, 'source');
  return write(store, 'import', from, async (name) => ({
    subject: `Import ${name}: ${result.added} added, ${result.updated} updated, ${result.archived} archived`,
    changes: plan.changes,
    discards: true,
    warnings,
    result,
  }));
}

function nameOf(location: string): string {
  return isWebAddress(location) ? new URL(location).hostname : parse(location).name || basename(location);
}

class SourceImport {
  private readonly seen = new Set<string>();
  private readonly unreadable: string[] = [];
  private isComplete = true;
  private readonly store: Store;
  private readonly inventory: Inventory;
  private readonly plan: ImportPlan;
  private readonly result: ImportResult;
  private readonly job: Job;
  private readonly folder: string;

  constructor(store: Store, inventory: Inventory, plan: ImportPlan, result: ImportResult, job: Job) {
    this.store = store;
    this.inventory = inventory;
    this.plan = plan;
    this.result = result;
    this.job = job;
    const parent = job.project ? `projects/${safeName(job.project)}` : 'imports';
    this.folder =
      job.folder === '.' ? '' : tamePath(job.folder ?? `${parent}/${safeName(stripSecrets(nameOf(job.location)))}`);
  }

  async run(): Promise<void> {
    const { store, job, result } = this;
    const { bySource } = this.inventory;
    const { location } = job;
    if (isAtOrBelow(store.root, location) && !job.kind && detectKind(location) === 'files') {
      throw new SheafError(
        'usage',
        `${location} is in the vault, so it is searched already.`,
        'Name a source outside the vault.',
      );
    }
    const reader = await readerOf(job.kind ?? detectKind(location));
    const context: ReadContext = {
      options: job,
      isKnown: (source, version) => bySource.get(source)?.version === versionOf(version, job),
      has: (source) => bySource.has(source),
      cacheFolder: join(cacheFolderOf(store.root), 'import'),
      vault: store.root,
    };
    for await (const finding of reader.read(location, context)) {
      await this.take(finding).catch((error) => this.skip(nameIn(finding), asWarning(error)));
      store.progress('Reading', this.seen.size, Number.POSITIVE_INFINITY);
    }
    if (!job.prune) return;
    if (!this.isComplete) result.notices.push('Nothing was pruned, because not all of the source could be read.');
    const covers = (source: string): boolean =>
      reader.covers?.(location, source, job) ?? isAtOrBelow(sourceOf(location), source);
    for (const [source, note] of this.isComplete ? bySource : []) {
      if (
        this.seen.has(source) ||
        note.isRetired ||
        !covers(source) ||
        this.unreadable.some((other) => isAtOrBelow(other, source))
      )
        continue;
      this.plan.prune(note);
      result.archived++;
    }
  }

  private skip(source: string, reason: string, isGone = false): void {
    this.result.skipped.push({ source: stripSecrets(source), reason: stripSecrets(reason) });
    // A bad line may be any of its file's records.
    if (!isGone) this.unreadable.push(source.replace(/:\d+$/, ''));
  }

  private async take(finding: Finding): Promise<void> {
    const { plan, job, result } = this;
    let outcome: Outcome | undefined;
    if ('item' in finding || 'unchanged' in finding) {
      const source = stripSecrets(nameIn(finding));
      if (this.seen.has(source)) throw new SheafError('exists', 'It appears twice.', 'The first was imported.');
      this.seen.add(source);
      const known = this.inventory.bySource.get(source);
      outcome = 'item' in finding ? await plan.item(finding.item, this.folder, job) : known && plan.keep(known);
    } else if ('attachment' in finding) {
      plan.attachment(joinPath(this.folder, tamePath(finding.attachment)), finding.bytes);
    } else if ('restored' in finding) {
      outcome = plan.restored(finding.restored, finding.bytes, job.onClash);
      if (!outcome)
        this.skip(finding.restored, 'The vault has another version. Choose with --on-clash replace or copy.');
    } else if ('skipped' in finding) {
      this.skip(finding.skipped, finding.reason, finding.isGone);
    } else if ('incomplete' in finding) {
      this.isComplete = result.complete = false;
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
