import * as z from 'zod/mini';
import type { Task } from '../../capture/task.ts';
import { budget, count, optionalText, project } from './fields.ts';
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
  const { items, text } = withinBudget(tasks, renderTask, input.budget);
  return {
    text: text || 'No open tasks.',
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
  description: 'List open tasks, get the next one, or add, start or finish one.',
  effect: 'changes',
  input: z.object({
    action: z.optional(z.enum(['list', 'next', 'add', 'start', 'done'])),
    task: optionalText('Its text to add, else its path or title'),
    priority: count(5, '1 is most urgent'),
    dependsOn: z.optional(z.array(z.string())),
    project,
    budget,
  }),
  readOnly: defineTool({
    name: 'tasks',
    description: 'List open tasks, or get the next one.',
    effect: 'reads',
    input: z.object({ action: z.optional(z.enum(['list', 'next'])), project, budget }),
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
