import * as z from 'zod/mini';
import type { Task } from '../../capture/task.ts';
import { asData } from '../../recall/context/item.ts';
import { budget, count, optional, optionalText, project } from './fields.ts';
import { type Caller, defineTool, type Tool, type ToolResult, withinBudget } from './tool.ts';
import { written } from './writing.ts';

function renderTask({ path, status = 'open', priority, blockedBy }: Task): string {
  return `${path} · ${status} · priority ${priority}${blockedBy.length > 0 ? ` · blocked by ${blockedBy.join(', ')}` : ''}`;
}

async function readTasks(
  { vault, cwd }: Caller,
  input: { action?: string; project?: string; budget?: number },
): Promise<ToolResult> {
  const filter = input.project === '*' ? {} : { cwd, project: input.project };
  const tasks =
    input.action === 'next'
      ? [(await vault.task.next(filter)).task].filter((task) => task !== null)
      : (await vault.task.list(filter)).tasks;
  const { items, text, rendered } = withinBudget(tasks, renderTask, input.budget);
  return {
    text: asData(text) || 'No open tasks.',
    rendered,
    data: {
      tasks: items.map(({ path, title, status, priority, blockedBy }) => ({
        path,
        title,
        status,
        priority,
        blockedBy,
      })),
    },
  };
}

export const tasks: Tool = defineTool({
  name: 'tasks',
  description: 'Track work that outlasts this conversation. Use it to see what is open, or to record progress.',
  // Starting or finishing a task loses nothing. Marked destructive, it could not even list without the user.
  effect: 'adds',
  input: z.object({
    action: optional('Default list; next when asked what to do', z.enum(['list', 'next', 'add', 'start', 'done'])),
    task: optionalText('Its text to add, else its path or title'),
    priority: count(5, 'With add; 1 is most urgent'),
    dependsOn: optional('With add: tasks that come first', z.array(z.string())),
    project,
    budget,
  }),
  readOnly: defineTool({
    name: 'tasks',
    description: 'Work that outlasts this conversation. Use it to see what is open.',
    effect: 'reads',
    input: z.object({
      action: optional('Default list; next when asked what to do', z.enum(['list', 'next'])),
      project,
      budget,
    }),
    run: readTasks,
  }),
  async run(caller, input) {
    const { action, task = '', priority, dependsOn } = input;
    if (action === 'add') {
      const result = await caller.vault.task.add({
        body: task,
        priority,
        dependsOn,
        cwd: caller.cwd,
        project: (input.project === '*' ? undefined : input.project) ?? caller.store.access.projects?.[0],
      });
      return written(`Added ${result.path}`, result);
    }
    if (action !== 'start' && action !== 'done') return readTasks(caller, input);
    const result = await caller.vault.task[action](task);
    return written(`${action === 'done' ? 'Finished' : 'Started'} ${result.path}`, result);
  },
});
