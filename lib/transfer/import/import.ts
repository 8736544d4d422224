import { realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { SheafError } from '../../base/errors.ts';
import { isAtOrBelow } from '../../base/paths.ts';
import { counted } from '../../base/strings.ts';
import { harmlessIn } from '../../store/secrets/harmless.ts';
import type { Store } from '../../store/store.ts';
import { resolveUserPath } from '../../store/system/places.ts';
import { write } from '../../store/write/write.ts';
import { takeInventory } from './imported.ts';
import { ImportPlan } from './plan.ts';
import type { ImportOptions } from './reader.ts';
import { type ImportResult, type Job, nameOf, SourceImport } from './source-import.ts';
import { isWebAddress } from './sources.ts';

export type { ImportOptions, ImportResult };

/** Turns a file, a folder or a site into notes, in one commit. Run again, it changes only what has changed. */
export async function importSource(store: Store, source: string, options: ImportOptions = {}): Promise<ImportResult> {
  const location = isWebAddress(source) ? source : realpathSync.native(resolveUserPath(source));
  return run(store, [{ ...options, location }], options.dryRun);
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

async function run(store: Store, jobs: Job[], dryRun = false): Promise<ImportResult> {
  if (store.access.agent)
    throw new SheafError('forbidden', 'Only a person imports.', 'Ask the user to run sheaf import.');
  const inventory = takeInventory(store);
  const plan = new ImportPlan(store, inventory, await harmlessIn(store));
  const result: ImportResult = {
    added: 0,
    updated: 0,
    unchanged: 0,
    archived: 0,
    attachments: 0,
    folders: [],
    skipped: [],
    notices: [],
    complete: true,
  };
  const shared = { store, inventory, plan, result, seen: new Set<string>() };
  for (const job of jobs) await new SourceImport(shared, job).run();
  store.progress('Reading', 0, 0);
  const warnings = [...plan.warnings];
  if (dryRun) return { ...result, warnings };
  plan.bases.save();
  const from = jobs.length === 1 ? nameOf(jobs[0]?.location ?? '') : counted(jobs.length, 'source');
  return write(store, 'import', from, async (name) => ({
    subject: `Import ${name}: ${result.added} added, ${result.updated} updated, ${result.archived} archived`,
    changes: plan.changes,
    discards: true,
    warnings,
    result,
  }));
}
