import { type Command, Option } from 'commander';
import type { ListOptions, ListResult } from '../../lib/recall/search/list.ts';
import { defineCommand, runOnVault } from '../define.ts';
import { badges } from '../format.ts';
import { asOf, wholeNumber, withFilters } from '../options.ts';
import { cyan } from '../terminal.ts';

export function register(program: Command): void {
  const list = defineCommand(program, 'list', 'List notes', ['sheaf list --type decision --sort date --limit 5'])
    .addOption(new Option('--sort <order>', 'date is newest first (default: path)').choices(['path', 'title', 'date']))
    .addOption(asOf())
    .option('--limit <n>', 'how many notes (default: all)', wholeNumber);
  withFilters(list).action((options: ListOptions, command: Command) =>
    runOnVault(command, (vault) => vault.list(options), renderList),
  );
}

export function renderList({ notes }: Pick<ListResult, 'notes'>): string {
  const lines = notes.map(
    (note) => cyan(note.path) + (note.path.endsWith(`${note.title}.md`) ? '' : `  ${note.title}`) + badges(note),
  );
  return lines.join('\n') || 'No notes match.';
}
