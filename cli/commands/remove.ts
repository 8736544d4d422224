import type { Command } from 'commander';
import { counted } from '../../lib/base/strings.ts';
import type { RemoveMatchingOptions, RemoveMatchingResult, RemoveResult } from '../../lib/capture/remove.ts';
import { defineCommand, runOnVault, usageError } from '../define.ts';
import { withFilters } from '../options.ts';
import { cyan, dim } from '../terminal.ts';
import { renderList } from './list.ts';

const STILL_IN_GIT = dim(
  "git's history keeps the text, and sheaf restore brings it back. To erase it for good, see Purging in docs/sync.md.",
);

export function register(program: Command): void {
  const remove = defineCommand(
    program,
    'remove [note]',
    'Remove a note, or all that match. git history keeps the text',
    ['sheaf remove "Old checklist"', 'sheaf remove --source https://example.com/docs --yes'],
  )
    .option('--query <words>', 'the notes that have every one of these words')
    .option('--source <source>', 'the notes that came from this source, or from below it')
    .option('--yes', 'remove what --query or --source matches, instead of listing it');
  withFilters(remove).action((note: string | undefined, options: RemoveMatchingOptions, command: Command) => {
    if (note === undefined) return runOnVault(command, (vault) => vault.removeMatching(options), renderMatching);
    if (options.query ?? options.source)
      throw usageError('A note is named, and a match too.', 'Give one or the other.');
    return runOnVault(command, (vault) => vault.remove(note), renderOne);
  });
}

function renderOne({ path, committed }: RemoveResult): string {
  return `Removed ${cyan(path)}${committed ? `\n${STILL_IN_GIT}` : ''}`;
}

function renderMatching({ notes, removed }: RemoveMatchingResult): string {
  if (notes.length === 0) return renderList({ notes });
  const outcome = removed
    ? `Removed ${counted(notes.length, 'note')}.`
    : `Nothing is removed yet. Add --yes to remove ${counted(notes.length, 'note')}.`;
  return [renderList({ notes }), outcome, STILL_IN_GIT].join('\n');
}
