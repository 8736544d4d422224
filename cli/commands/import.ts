import { relative, sep } from 'node:path';
import { type Command, Option } from 'commander';
import type { Vault } from '../../lib/api/vault.ts';
import type { Store } from '../../lib/store/store.ts';
import { resolveUserPath } from '../../lib/store/system/places.ts';
import { type ImportOptions, type ImportResult, savedLocation } from '../../lib/transfer/import/import.ts';
import { KINDS } from '../../lib/transfer/import/kinds.ts';
import { isWebAddress } from '../../lib/transfer/import/sources.ts';
import { defineCommand, runOnVault, usageError } from '../define.ts';
import { keyValues, repeated, wholeNumber } from '../options.ts';
import { keepGoing } from '../repeat.ts';
import { dim, yellow } from '../terminal.ts';

interface Flags extends ImportOptions {
  tag?: string[];
  tagPath?: Record<string, string>;
  save?: boolean;
  saved?: boolean;
  watch?: boolean;
  vault?: string;
  json?: boolean;
  asAgent?: boolean;
  asOwner?: boolean;
}

const SKIPS_SHOWN = 20;
const WATCH_SECONDS = 2;

function columnRoles(list: string, earlier: Record<string, string> = {}): Record<string, string> {
  return list.split(',').reduce((map, pair) => keyValues(pair, map), earlier);
}

export function register(program: Command): void {
  defineCommand(
    program,
    'import [source]',
    'Turn files, tables, a site or exported chats into notes; run again to update them',
    [
      'sheaf import ~/Documents/handbook --dry-run',
      'sheaf import contacts.csv --map name=title,notes=body',
      'sheaf import https://example.com/sitemap.xml --include "docs/**" --prune --save',
    ],
  )
    .addOption(new Option('--kind <kind>', 'where detection would be wrong').choices(KINDS))
    .option('--folder <folder>', 'where new notes go (default: imports/<name>)')
    .option('--project <name>', 'the project they belong to')
    .option('--type <type>', 'their type')
    .option('--tag <tag>', 'repeat for several', repeated)
    .option('--dry-run', 'report, and write nothing')
    .option('--prune', 'archive notes whose source is gone')
    .option('--watch', 'keep following a folder or file')
    .option('--save', 'remember this source in sheaf.yaml')
    .option('--saved', 'import every remembered source')
    .optionsGroup('For some kinds:')
    .option('--map <column=role,…>', 'tables: which column is the title, body, id, or another key', columnRoles)
    .addOption(new Option('--dates <order>', 'tables: how to read 03/04/2026').choices(['dmy', 'mdy']))
    .option('--keep-original', 'documents: keep the file as an attachment')
    .option('--include <glob>', 'folders and sites: only these paths', repeated)
    .option('--exclude <glob>', 'folders and sites: not these paths', repeated)
    .option('--tag-path <glob=tag>', 'folders and sites: tag these paths', keyValues)
    .option('--max-pages <n>', 'sites: raise the cap on pages', wholeNumber)
    .option('--max-bytes <n>', 'raise the cap on what is unpacked or downloaded', wholeNumber)
    .addOption(
      new Option('--on-clash <choice>', 'exports: for a note that is there and differs (default: skip)').choices([
        'skip',
        'replace',
        'copy',
      ]),
    )
    .action(run);
}

function run(source: string | undefined, flags: Flags, command: Command): Promise<void> {
  const {
    tag,
    tagPath,
    save,
    saved,
    watch,
    vault: _vault,
    json: _json,
    asAgent: _agent,
    asOwner: _owner,
    ...rest
  } = flags;
  const options: ImportOptions = { ...rest, tags: tag, tagPaths: tagPath };
  if (Boolean(source) === Boolean(saved))
    throw usageError('Name one source, or give --saved.', 'See sheaf import --help.');
  const show = (result: ImportResult): string => render(result, options.dryRun);
  if (watch) {
    if (!source || isWebAddress(source))
      throw usageError('--watch follows a folder or a file.', 'Run a crawl from a scheduler instead.');
    if (save) throw usageError('--watch does not go with --save.', 'Save the source first, then watch it.');
    return keepGoing(command, WATCH_SECONDS, {
      work: (vault) => vault.import(source, options),
      isNews: ({ added, updated, archived, attachments }) => added + updated + archived + attachments > 0,
      render: show,
    });
  }
  if (!source) return runOnVault(command, (vault) => importSaved(vault, options), show);
  if (!save || options.dryRun) return runOnVault(command, (vault) => vault.import(source, options), show);
  return runOnVault(command, (vault, store) => importAndSave(vault, store, source, options), show);
}

/** Fails on an incomplete import, so that a following `&& sheaf build` does not publish half a site. */
async function importSaved(vault: Vault, options: ImportOptions): Promise<ImportResult> {
  const result = await vault.importSaved(options);
  if (!result.complete) process.exitCode = 1;
  return result;
}

async function importAndSave(
  vault: Vault,
  store: Store,
  source: string,
  options: ImportOptions,
): Promise<ImportResult> {
  const entry = savedEntry(store, source, options);
  const result = await vault.import(source, options);
  const { sources = [] } = await store.config();
  const at = sources.findIndex((other) => other.source === entry.source);
  await vault.config({ sources: at === -1 ? [...sources, entry] : sources.with(at, entry) });
  return result;
}

function savedEntry(store: Store, source: string, options: ImportOptions): { source: string } {
  const portable = isWebAddress(source) ? source : relative(store.root, resolveUserPath(source)).replaceAll(sep, '/');
  savedLocation(store, portable);
  return JSON.parse(JSON.stringify({ source: portable, ...options }));
}

function render(result: ImportResult, isDryRun?: boolean): string {
  const { added, updated, unchanged, archived, attachments, folders, skipped, notices, complete } = result;
  const counts = Object.entries({
    added,
    updated,
    unchanged,
    archived,
    attached: attachments,
    skipped: skipped.length,
  }).filter(([name, count]) => count > 0 || name === 'added');
  const skips = skipped.slice(0, SKIPS_SHOWN).map(({ source, reason }) => `${yellow('Skipped')} ${source}: ${reason}`);
  if (skipped.length > SKIPS_SHOWN) skips.push(dim(`… and ${skipped.length - SKIPS_SHOWN} more; --json lists them.`));
  const where = folders.length > 0 ? ` to ${folders.map((folder) => folder || 'the top folder').join(' and ')}` : '';
  const tally = counts.map(([name, count]) => `${count} ${name}${name === 'added' ? where : ''}`).join(', ');
  const lines = [...notices.map(dim), ...skips, isDryRun ? `${tally} (a dry run: nothing was written).` : `${tally}.`];
  if (!complete) lines.push(yellow('The import is incomplete: part of the source could not be read.'));
  return lines.join('\n');
}
