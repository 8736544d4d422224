import { type Command, Option } from 'commander';
import type { ContextOptions } from '../../lib/recall/context/context.ts';
import { defineCommand, runOnVault } from '../define.ts';
import { asOf, wholeNumber, withFilters } from '../options.ts';

export function register(program: Command): void {
  const context = defineCommand(
    program,
    'context [query...]',
    'Build a cited pack of notes for a prompt, within a token budget',
    ['sheaf context how do we deploy --budget 400'],
  )
    .option('--budget <tokens>', 'the most it may take (default: 600)', wholeNumber)
    .addOption(
      new Option('--depth <depth>', 'key sentences, summaries or whole passages (default: auto)').choices([
        'facts',
        'summary',
        'full',
        'auto',
      ]),
    )
    .addOption(
      new Option('--frame <frame>', 'how the model should treat it (default: augment)').choices([
        'augment',
        'constrain',
        'knowledge',
      ]),
    )
    .option('--no-prefix', "leave out the project's card, pinned notes, preferences and caveats")
    .option('--skill <name>', 'also run the queries of this skill in the vault')
    .option('--all-projects', "also the notes of projects other than this folder's")
    .addOption(asOf());
  withFilters(context).action((words: string[], options: ContextOptions, command: Command) =>
    runOnVault(
      command,
      (vault) => vault.context(words.join(' '), { ...options, cwd: process.cwd() }),
      ({ text }) => text,
    ),
  );
}
