import { type Command, Option } from 'commander';
import type { ShowOptions, ShowResult } from '../../lib/recall/show.ts';
import { defineCommand, runOnVault } from '../define.ts';
import { remarkLines, table } from '../format.ts';
import { wholeNumber } from '../options.ts';
import { bold, cyan, dim } from '../terminal.ts';

export function register(program: Command): void {
  defineCommand(program, 'show <note>', 'Show a note, named by its id, path, title or alias', [
    'sheaf show "Deploy checklist" --section Rollback',
    'sheaf show notes/Handbook.md:120',
  ])
    .option('--at <rev>', 'as it stood in this git revision, or on this date')
    .addOption(new Option('--as <audience>', 'as an agent, or the public, would get it').choices(['agent', 'public']))
    .option('--section <heading>', 'only this heading and what is under it')
    .option('--passage <n>', "only this passage of a hit; the hit's PATH:LINE as the note does the same", wholeNumber)
    .action((note: string, options: ShowOptions, command: Command) =>
      runOnVault(
        command,
        (vault) => vault.show(note, options),
        options.section || options.passage ? ({ body }) => body : render,
      ),
    );
}

function render({ title, path, frontmatter, body, remarks }: ShowResult): string {
  const asText = (value: unknown): string => {
    if (Array.isArray(value)) return value.map(asText).join(', ');
    return typeof value === 'string' ? value : JSON.stringify(value ?? undefined);
  };
  const properties = table(Object.entries(frontmatter).map(([key, value]) => [key, key !== 'title' && asText(value)]));
  return `${[bold(title), cyan(path), dim(properties), ...remarkLines(remarks)].filter(Boolean).join('\n')}\n\n${body.replace(/^\n+/, '')}`;
}
