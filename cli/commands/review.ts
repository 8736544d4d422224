import { type Command, Option } from 'commander';
import type { Selection } from '../../lib/review/decide.ts';
import { type QueuedNote, type QueueFilter, REASONS } from '../../lib/review/queue.ts';
import { counted } from '../../lib/text/plain.ts';
import { defineCommand, defineGroup, runOnVault, usageError, wantsJson } from '../define.ts';
import { table } from '../format.ts';
import { repeated, withFilters } from '../options.ts';
import { renderItem, reviewInTerminal } from '../review-loop.ts';
import { cyan, dim } from '../terminal.ts';

function withQueueFilters(command: Command): Command {
  return withFilters(command, 'every note in the queue that matches')
    .addOption(new Option('--reason <reason>', 'queued for this reason').choices(REASONS))
    .option('--author <name>', 'written or changed by this agent', repeated);
}

export function register(program: Command): void {
  const review = defineGroup(
    program,
    'review',
    'Review what agents wrote, and conflicts. In a terminal, one key per note',
    ['sheaf review', 'sheaf review approve --all --author claude-code'],
  );
  withQueueFilters(
    defineCommand(review, 'start', 'Go through the queue; without a terminal, list it', ['sheaf review'], true),
  ).action((filter: QueueFilter, command: Command) =>
    process.stdin.isTTY && process.stdout.isTTY && !wantsJson(command)
      ? runOnVault(
          command,
          (vault) => reviewInTerminal(vault, filter),
          ({ left }) => (left > 0 ? `${counted(left, 'note')} still waiting.` : 'The queue is empty.'),
        )
      : runOnVault(command, (vault) => vault.review.list(filter), renderQueue),
  );
  withQueueFilters(defineCommand(review, 'list', 'List the queue', ['sheaf review list --reason conflict'])).action(
    (filter: QueueFilter, command: Command) => runOnVault(command, (vault) => vault.review.list(filter), renderQueue),
  );
  defineCommand(review, 'show <note>', 'Show a queued note or its diff', ['sheaf review show "Use pnpm"']).action(
    (note: string, _: object, command: Command) => runOnVault(command, (vault) => vault.review.show(note), renderItem),
  );
  const verdicts = [
    ['approve', 'Approved', 'Accept notes. A conflict copy replaces the lines it clashed with'],
    ['reject', 'Rejected', 'Refuse notes. A change is undone; a new note is removed and not queued again'],
  ] as const;
  for (const [name, done, description] of verdicts) {
    withQueueFilters(
      defineCommand(review, `${name} [notes...]`, description, [
        `sheaf review ${name} "Use pnpm"`,
        `sheaf review ${name} --all --type fact`,
      ]),
    ).action((notes: string[], filter: QueueFilter, command: Command) =>
      runOnVault(
        command,
        (vault) => vault.review[name](selectionOf(notes, filter)),
        ({ paths }) => paths.map((path) => `${done} ${cyan(path)}`).join('\n') || 'Nothing in the queue matches.',
      ),
    );
  }
  defineCommand(review, 'merge <note> [into]', 'Add a queued note to another. For a conflict, keep both sides', [
    'sheaf review merge "Use pnpm" "Tooling"',
  ]).action((note: string, into: string | undefined, _: object, command: Command) =>
    runOnVault(
      command,
      (vault) => vault.review.merge(note, into),
      ({ paths }) => `Merged ${cyan(paths.join())}`,
    ),
  );
}

function selectionOf(notes: string[], filter: QueueFilter): Selection {
  if (notes.length > 0) return notes;
  if (Object.keys(filter).some((key) => key !== 'vault' && key !== 'json')) return filter;
  throw usageError('Nothing says which notes.', 'Name them, give a filter, or give --all.');
}

function renderQueue({ notes }: { notes: QueuedNote[] }): string {
  return (
    table(notes.map(({ reason, path, author }) => [reason, cyan(path) + (author ? dim(`  by ${author}`) : '')])) ||
    'The queue is empty.'
  );
}
