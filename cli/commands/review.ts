import { type Command, Option, type OptionValues } from 'commander';
import { counted, withInvisiblesShown } from '../../lib/base/strings.ts';
import type { Selection } from '../../lib/capture/review/decide.ts';
import { type QueuedNote, type QueueFilter, REASONS } from '../../lib/capture/review/queue.ts';
import { defineCommand, defineGroup, runOnVault, SHARED_OPTIONS, usageError, wantsJson } from '../define.ts';
import { table } from '../format.ts';
import { repeated, withFilters } from '../options.ts';
import { renderItem, reviewInTerminal } from '../review-loop.ts';
import { cyan, dim } from '../terminal.ts';

function withQueueFilters(command: Command): Command {
  return withFilters(command, 'every note in the queue that matches')
    .addOption(new Option('--reason <reason>', 'queued for this reason').choices(REASONS))
    .option('--author <name>', 'written or changed by this agent', repeated);
}

/** The filters, whether they were typed before the subcommand or after it. */
function filterOf(command: Command): QueueFilter {
  const filter: OptionValues = {};
  for (const [key, value] of [command.parent?.opts() ?? {}, command.opts()].flatMap(Object.entries)) {
    if (SHARED_OPTIONS.includes(key)) continue;
    if (Array.isArray(value)) filter[key] = [...(filter[key] ?? []), ...value];
    else filter[key] = key === 'where' ? { ...filter.where, ...value } : value;
  }
  return filter;
}

function listQueue(command: Command): Promise<void> {
  return runOnVault(command, (vault) => vault.review.list(filterOf(command)), renderQueue);
}

export function register(program: Command): void {
  const review = defineGroup(
    program,
    'review',
    'Review what agents wrote, and conflicts. In a terminal, one key per note',
    ['sheaf review', 'sheaf review approve --all --author claude-code'],
  );
  withQueueFilters(review);
  withQueueFilters(
    defineCommand(review, 'start', 'Go through the queue; without a terminal, list it', ['sheaf review'], true),
  )
    .allowExcessArguments()
    .hook('preAction', ({ args: [typed] }) => {
      // As the default, this also receives every misspelt subcommand.
      if (typed === undefined) return;
      const names = review.commands.map((known) => known.name());
      throw usageError(`Unknown command 'review ${typed}'.`, `Use one of: ${names.join(', ')}.`);
    })
    .action((_: object, command: Command) =>
      process.stdin.isTTY && process.stdout.isTTY && !wantsJson(command)
        ? runOnVault(
            command,
            (vault) => reviewInTerminal(vault, filterOf(command)),
            ({ left }) => (left > 0 ? `${counted(left, 'note')} still waiting.` : 'The queue is empty.'),
          )
        : listQueue(command),
    );
  withQueueFilters(defineCommand(review, 'list', 'List the queue', ['sheaf review list --reason conflict'])).action(
    (_: object, command: Command) => listQueue(command),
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
    ).action((notes: string[], _: object, command: Command) =>
      runOnVault(
        command,
        (vault) => vault.review[name](selectionOf(notes, filterOf(command))),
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
  const isFiltered = Object.values(filter).some(Boolean);
  if (notes.length > 0 && isFiltered) throw usageError('Notes are named, and a filter too.', 'Give one or the other.');
  if (notes.length > 0) return notes;
  if (isFiltered) return filter;
  throw usageError('Nothing says which notes.', 'Name them, give a filter, or give --all.');
}

function renderQueue({ notes }: { notes: QueuedNote[] }): string {
  const rowOf = ({ reason, path, author, origins }: QueuedNote): [string, string] => {
    const details = [author && `by ${author}`, origins?.description].filter(Boolean).join(' · ');
    return [reason, cyan(path) + (details && dim(`  ${withInvisiblesShown(details)}`))];
  };
  return table(notes.map(rowOf)) || 'The queue is empty.';
}
