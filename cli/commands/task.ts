import type { Command } from 'commander';
import type { Task, TaskFilter, TaskInput } from '../../lib/capture/task.ts';
import { defineCommand, defineGroup, runOnVault } from '../define.ts';
import { table } from '../format.ts';
import { placeOf, repeated, withFilters } from '../options.ts';
import { cyan, dim } from '../terminal.ts';

export function register(program: Command): void {
  const task = defineGroup(program, 'task', 'Keep tasks, with priorities and dependencies', [
    'sheaf task add "Write the migration" --priority high',
    'sheaf task next',
  ]);
  const here = (filter: TaskFilter): TaskFilter => ({ ...filter, cwd: process.cwd() });
  withFilters(
    defineCommand(task, 'list', 'List unfinished tasks, in the order in which to do them', ['sheaf task list'], true),
    'also finished tasks',
  ).action((filter: TaskFilter, command: Command) =>
    runOnVault(
      command,
      (vault) => vault.task.list(here(filter)),
      ({ tasks }) => render(tasks),
    ),
  );
  defineCommand(task, 'add <text...>', 'Add a task', ['sheaf task add "Deploy it" --depends-on "Write the migration"'])
    .option('--priority <priority>', '1 (most urgent) to 5, or high, medium or low')
    .option('--depends-on <task>', 'a task that must be done first; repeat for several', repeated)
    .option('--project <name>', "the project it belongs to; . is this folder's")
    .option('--tag <tag>', 'repeat for several', repeated)
    .action(
      (words: string[], { priority, dependsOn, project, tag }: TaskInput & { tag?: string[] }, command: Command) =>
        runOnVault(
          command,
          (vault) => vault.task.add({ body: words.join(' '), priority, dependsOn, tags: tag, ...placeOf(project) }),
          ({ path }) => `Added ${cyan(path)}`,
        ),
    );
  withFilters(defineCommand(task, 'next', 'Show the task to do now', ['sheaf task next'])).action(
    (filter: TaskFilter, command: Command) =>
      runOnVault(
        command,
        (vault) => vault.task.next(here(filter)),
        (result) => render(result.task ? [result.task] : []),
      ),
  );
  for (const [name, description, outcome] of [
    ['start', 'Mark a task as in progress', 'Started'],
    ['done', 'Mark a task as done', 'Finished'],
  ] as const) {
    defineCommand(task, `${name} <task>`, description, [`sheaf task ${name} "Write the migration"`]).action(
      (note: string, _: object, command: Command) =>
        runOnVault(
          command,
          (vault) => vault.task[name](note),
          ({ path }) => `${outcome} ${cyan(path)}`,
        ),
    );
  }
}

function render(tasks: Task[]): string {
  const rows = tasks.map(({ title, status = 'open', priority, project, blockedBy }): [string, string] => [
    `${blockedBy.length > 0 && status !== 'done' ? 'blocked' : status} P${priority}`,
    title + (project ? dim(`  ${project}`) : ''),
  ]);
  return table(rows) || 'No task to do.';
}
