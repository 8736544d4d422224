import { type Command, Option } from 'commander';
import { sayNearest } from '../../lib/engine/rank/nearest.ts';
import type { Hit } from '../../lib/recall/search/hit.ts';
import type { SearchOptions } from '../../lib/recall/search/options.ts';
import type { SearchResult } from '../../lib/recall/search/search.ts';
import { defineCommand, runOnVault } from '../define.ts';
import { badges, highlighted } from '../format.ts';
import { asOf, repeated, wholeNumber, withFilters } from '../options.ts';
import { bold, cyan, dim } from '../terminal.ts';

export function register(program: Command): void {
  const search = defineCommand(
    program,
    'search <query...>',
    'Find notes by a question, "a phrase", -exclusion or prefix*',
    [
      'sheaf search why did we choose postgres',
      `sheaf search '"row locks" migrat* -mysql' --type decision --since 2026-01`,
    ],
  )
    .option('--limit <n>', 'how many hits (default: 10)', wholeNumber)
    .addOption(
      new Option('--mode <mode>', 'keyword is the order of a published index (default: auto)').choices([
        'auto',
        'keyword',
      ]),
    )
    .option('--boost <topic>', 'lift notes about this', repeated)
    .option('--suppress <topic>', 'lower notes about this', repeated)
    .option('--diverse', 'lower notes that repeat a better hit')
    .option('--off <signal>', 'leave out a signal that --explain names', repeated)
    .option('--with <place[=weight]>', 'also search this vault or built index', repeated)
    .option('--all-projects', "also the notes of projects other than this folder's")
    .addOption(asOf())
    .option('--at <rev>', 'the vault as it stood in this git revision, or on this date')
    .option('--explain', "show each signal's share of the score");
  withFilters(search).action((words: string[], options: SearchOptions, command: Command) =>
    runOnVault(command, (vault) => vault.search(words.join(' '), { ...options, cwd: process.cwd() }), renderHits),
  );
}

export function renderHits({ hits, nearest }: SearchResult): string {
  const blocks = hits.length > 0 ? hits.map(renderHit) : ['No notes match.'];
  return [...(nearest ? [dim(sayNearest(nearest))] : []), ...blocks].join('\n\n');
}

function renderHit(hit: Hit): string {
  const { title, heading, path, line, snippet, highlights, explain, score } = hit;
  const shares =
    explain &&
    Object.entries(explain)
      .filter(([, share]) => share !== 0)
      .map(([signal, share]) => `${signal} ${share.toFixed(2)}`);
  return [
    bold(title) + (heading && heading !== title ? ` › ${heading}` : '') + badges(hit),
    `  ${cyan(`${path}:${line}`)}${hit.vault ? dim(` in ${hit.vault}`) : ''}`,
    snippet && `  ${highlighted(snippet, highlights)}`,
    shares && dim(`  ${score.toFixed(2)} = ${shares.join(' + ')}`),
  ]
    .filter(Boolean)
    .join('\n');
}
