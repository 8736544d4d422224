import { existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { SheafError } from '../../base/errors.ts';
import { counted } from '../../base/strings.ts';
import { vaultPath } from '../../store/find-note.ts';
import { synonymGroups } from '../../store/settings/config.ts';
import type { Store } from '../../store/store.ts';
import { isSafeToServe } from '../render/media.ts';
import { compile } from './compile.ts';
import { asSingleFile, indexFiles } from './index-files.ts';
import { llmsFullText, llmsText } from './llms.ts';
import { compareOutput, type OutputFile, writeOutput } from './output.ts';
import { cardOf } from './urls.ts';

export interface BuildOptions {
  /** The folder to write to. Default: the setting `publish.out`, below the vault. */
  out?: string;
  /** One `index.json` to import into a bundle, instead of shards. */
  singleFile?: boolean;
  /** Also a readable static site. */
  site?: boolean;
  /** Also `llms-full.txt`. */
  llmsFull?: boolean;
  /** The URL at which the notes are served. Default: the setting `publish.base`. */
  base?: string;
  /** Write nothing, and fail if the output is out of date. */
  check?: boolean;
}

export interface BuildResult {
  out: string;
  notes: number;
  files: number;
  bytes: number;
  leftOut: { path: string; reason: string }[];
  warnings: string[];
}

/** Past this, parsing it takes longer than an edge function may run, and some hosts refuse the bundle. */
const LARGEST_SINGLE_FILE = 2_000_000;

export async function build(store: Store, options: BuildOptions = {}): Promise<BuildResult> {
  const { publish: settings = {}, synonyms } = await store.config();
  const out = outputFolder(store, options.out, settings.out);
  const inVault = `${vaultPath(store, out)}/`;
  const { publication, terms, leftOut, warnings } = await compile(store, {
    base: options.base,
    isOutput: (path) => path.startsWith(inVault),
    copies: (path) => options.site === true && isSafeToServe(path),
  });
  const { notes } = publication;
  const about = { title: settings.title ?? 'Notes', description: settings.description };
  const cards = notes.map((note) => cardOf(note, { base: options.base ?? settings.base, site: options.site }));

  const files: OutputFile[] = [['llms.txt', Buffer.from(llmsText(about, notes, cards))]];
  if (options.llmsFull) files.push(['llms-full.txt', Buffer.from(llmsFullText(about, notes, cards))]);
  if (options.site) {
    const { siteFiles } = await import('../site/site.ts');
    for (const file of await siteFiles({ ...about, publication, singleFile: options.singleFile ?? false }, store))
      files.push(file);
  }
  const sharded = indexFiles(
    { title: about.title, synonyms: synonyms && synonymGroups(synonyms) },
    notes,
    terms,
    cards,
  );
  const index = options.singleFile ? [asSingleFile(sharded)] : sharded;
  if (options.singleFile && sizeOf(index) > LARGEST_SINGLE_FILE) {
    warnings.push(
      `index.json is ${(sizeOf(index) / 1e6).toFixed(1)} MB, too big to bundle into an edge function. Build without --single-file.`,
    );
  }
  const all = files.concat(index);
  if (options.check) assertUpToDate(out, all);
  else writeOutput(out, all, (done, total) => store.progress('Writing', done, total));
  return { out, notes: notes.length, files: all.length, bytes: sizeOf(all), leftOut, warnings };
}

function sizeOf(files: OutputFile[]): number {
  return files.reduce((sum, [, content]) => sum + content.length, 0);
}

function outputFolder(store: Store, given: string | undefined, configured: string | undefined): string {
  if (!given && !configured)
    throw new SheafError('usage', 'The build has no folder to write to.', 'Give --out DIR, or set publish.out.');
  // The setting syncs, so it cannot point outside the vault.
  const folder = given ? resolve(given) : store.fileOf(vaultPath(store, configured ?? '').replace(/\/$/, ''));
  const out = existsSync(folder) ? realpathSync.native(folder) : folder;
  if (out === store.root)
    throw new SheafError('usage', 'The output folder cannot be the vault itself.', 'Give --out another folder.');
  return out;
}

function assertUpToDate(out: string, files: OutputFile[]): void {
  const { toWrite, toRemove } = compareOutput(out, files);
  if (toWrite.length + toRemove.length === 0) return;
  const cause = `${counted(toWrite.length, 'file')} to write, ${toRemove.length} to remove`;
  throw new SheafError('conflict', `${out} is out of date: ${cause}.`, 'Run the same sheaf build without --check.');
}
