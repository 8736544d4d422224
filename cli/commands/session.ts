import type { Command } from 'commander';
import type { Comparison, Overlap } from '../../lib/agents/conversations/compare.ts';
import type { SessionDiff } from '../../lib/agents/conversations/diff.ts';
import type { SessionImportOptions, SessionImportResult } from '../../lib/agents/conversations/import.ts';
import type { SessionFilter } from '../../lib/agents/conversations/lookup.ts';
import type { Vault } from '../../lib/api/vault.ts';
import { counted } from '../../lib/base/strings.ts';
import { defineCommand, defineGroup, runOnVault } from '../define.ts';
import { colouredDiff, table } from '../format.ts';
import { repeated, wholeNumber } from '../options.ts';
import { keepGoing } from '../repeat.ts';
import { bold, cyan, dim, green, red } from '../terminal.ts';
import { renderExtracted } from './add.ts';
import { renderHits } from './search.ts';

const WATCH_SECONDS = 5;

function filtered(command: Command): Command {
  return command
    .option('--project <name>', "of this project, instead of this folder's", repeated)
    .option('--all-projects', 'of every project')
    .option('--since <date>', 'begun on or after a date, or within an age such as 7d')
    .option('--until <date>', 'begun on or before a date')
    .option('--limit <n>', 'how many', wholeNumber);
}

function here(filter: SessionFilter & { allProjects?: boolean }): SessionFilter {
  return { ...filter, cwd: filter.allProjects ? undefined : process.cwd() };
}

function renderImport({ sessions, held, unchanged, failed }: SessionImportResult, dryRun?: boolean): string {
  const totals = [
    `${dryRun ? 'Would import' : 'Imported'} ${counted(sessions.length, 'conversation')}`,
    unchanged > 0 && `${counted(unchanged, 'file')} unchanged`,
    failed.length > 0 && `${counted(failed.length, 'file')} not read`,
    held.length > 0 && `${counted(held.length, 'note')} for sheaf review`,
  ];
  const lines = sessions.map(({ change, path, title }) => `${change.padEnd(7)}  ${cyan(path)}  ${title}`);
  return [...lines, `${totals.filter(Boolean).join('; ')}.`].join('\n');
}

export function register(program: Command): void {
  const session = defineGroup(program, 'session', 'Import and search conversations with coding agents', [
    'sheaf session import',
    'sheaf session files src/auth.ts',
  ]);
  defineCommand(session, 'import [path]', "Make notes of the agents' histories, or of a file or folder", [
    'sheaf session import --agent codex --since 30d',
  ])
    .option('--agent <name>', 'claude-code, codex, gemini, copilot, cursor or opencode')
    .option('--since <date>', 'active on or after a date, or within an age such as 7d')
    .option('--dry-run', 'show what would be imported')
    .option('--watch', 'keep importing')
    .action((path: string | undefined, options: SessionImportOptions & { watch?: boolean }, command: Command) => {
      const render = (result: SessionImportResult): string => renderImport(result, options.dryRun);
      const work = (vault: Vault): Promise<SessionImportResult> => vault.session.import({ ...options, path });
      if (!options.watch) return runOnVault(command, work, render);
      return keepGoing(command, WATCH_SECONDS, { work, render, isNews: ({ sessions }) => sessions.length > 0 });
    });
  filtered(
    defineCommand(session, 'list', 'List conversations, the latest first', ['sheaf session list --since 7d'], true),
  ).action((filter: SessionFilter, command: Command) =>
    runOnVault(
      command,
      (vault) => vault.session.list(here(filter)),
      ({ sessions }) =>
        table(sessions.map(({ id, path, title, updated = '' }) => [`${updated.slice(0, 10)}  ${id ?? path}`, title])) ||
        'No conversations. sheaf session import reads them.',
    ),
  );
  for (const [name, description] of [
    ['show', "Show a conversation's note"],
    ['export', 'Print all that was said in a conversation, as markdown'],
  ] as const) {
    const defined = defineCommand(session, `${name} <session>`, description, [
      `sheaf session ${name} "Why is the build slow?"`,
    ]);
    if (name === 'show') defined.option('--full', 'all that was said');
    defined.action((note: string, { full = name === 'export' }: { full?: boolean }, command: Command) =>
      runOnVault(
        command,
        (vault) => vault.session.show(note, { full }),
        ({ title, text }) => `# ${title}\n\n${text.trim()}`,
      ),
    );
  }
  filtered(
    defineCommand(session, 'search <query...>', 'Search the full text of conversations', [
      'sheaf session search flaky login test',
    ]),
  ).action((words: string[], filter: SessionFilter, command: Command) =>
    runOnVault(command, (vault) => vault.session.search(words.join(' '), here(filter)), renderHits),
  );
  filtered(
    defineCommand(session, 'files [path]', 'Tell why a file, or those in a folder, were changed', [
      'sheaf session files src/auth.ts',
    ]),
  ).action((path: string | undefined, filter: SessionFilter, command: Command) =>
    runOnVault(
      command,
      (vault) => vault.session.files(path, here(filter)),
      ({ changes }) =>
        changes
          .map(
            ({ file, request, session, time = '' }) =>
              `${time.slice(0, 10)}  ${bold(file)}  ${dim(session)}\n  ${request}`,
          )
          .join('\n') || 'No conversation edited such a file.',
    ),
  );
  defineCommand(session, 'distill <session>', 'Let your model turn a conversation into notes, held for review', [
    'sheaf session distill "Why is the build slow?"',
  ]).action((note: string, _: object, command: Command) =>
    runOnVault(command, (vault) => vault.session.distill(note), renderExtracted),
  );
  defineCommand(session, 'diff <session> [path]', 'Show the edits made in a conversation, or compare it with another', [
    'sheaf session diff "Why is the build slow?" Makefile',
    'sheaf session diff "Why is the build slow?" --with "Speed up the build"',
  ])
    .option('--with <session>', 'compare the requests, outcome, files, commands and notes used')
    .action((note: string, path: string | undefined, options: { with?: string }, command: Command) =>
      runOnVault(
        command,
        (vault) => vault.session.diff(note, { path, with: options.with, cwd: process.cwd() }),
        ({ edits, comparison }) => (comparison ? renderComparison(comparison) : renderEdits(edits)),
      ),
    );
}

function renderEdits(edits: SessionDiff['edits']): string {
  return (
    edits
      .map(({ file, request, diff }) => `${bold(file)}  ${dim(request)}\n${colouredDiff(diff.trimEnd())}`)
      .join('\n\n') || 'No edits.'
  );
}

/** As a diff from the first to the second. */
function renderComparison({ first, second, ...aspects }: Comparison): string {
  const part = (name: string, { both, first: lost, second: gained }: Overlap): string[] => {
    const lines = [
      ...both.map((line) => `  ${line}`),
      ...lost.map((line) => red(`- ${line}`)),
      ...gained.map((line) => green(`+ ${line}`)),
    ];
    return lines.length > 0 ? [[bold(name), ...lines].join('\n')] : [];
  };
  const side = (sign: string, { path, title, outcome, isFromNote }: Comparison['first']): string =>
    `${sign} ${cyan(path)}  ${title}${outcome ? ` (${outcome})` : ''}${isFromNote ? dim('  from its note alone') : ''}`;
  const isSame = first.answer === second.answer;
  const answers = isSame
    ? { both: [first.answer], first: [], second: [] }
    : { both: [], first: [first.answer], second: [second.answer] };
  return [
    `${side('-', first)}\n${side('+', second)}`,
    ...part('Requests', aspects.requests),
    ...part('Outcome', answers),
    ...part('Files', aspects.files),
    ...part('Commands', aspects.commands),
    ...part('Failed commands', aspects.failed),
    ...part('Notes used', aspects.notes),
  ].join('\n\n');
}
