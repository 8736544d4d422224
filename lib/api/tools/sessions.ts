import * as z from 'zod/mini';
import { SheafError } from '../../base/errors.ts';
import { asData } from '../../recall/context/item.ts';
import { budget, optionalText, project } from './fields.ts';
import { defineTool, page, type Tool, type ToolResult, withinBudget } from './tool.ts';

export const sessions: Tool = defineTool({
  name: 'sessions',
  description: 'Past conversations. files tells why a file was changed.',
  effect: 'reads',
  input: z.object({
    action: z.optional(z.enum(['list', 'search', 'show', 'files'])),
    query: optionalText('Words, session or file'),
    project,
    budget,
  }),
  async run({ vault: { session }, cwd }, input) {
    const { query, action = query ? 'search' : 'list' } = input;
    const filter = input.project === '*' ? {} : { cwd, project: input.project };
    const fitted = <Item>(key: string, all: Item[], render: (item: Item) => string): ToolResult => {
      const { items, text } = withinBudget(all, render, input.budget);
      return { text: asData(text) || 'Nothing found.', data: { [key]: items } };
    };
    if (action === 'list')
      return fitted('sessions', (await session.list(filter)).sessions, ({ path, title }) => `${path} · ${title}`);
    if (action === 'files')
      return fitted(
        'changes',
        (await session.files(query, filter)).changes,
        (change) => `${change.file} · ${change.request} · ${change.session}`,
      );
    if (!query) throw new SheafError('usage', `${action} needs a query.`, 'Give words to search, or the path to show.');
    if (action === 'search')
      return fitted(
        'hits',
        (await session.search(query, filter)).hits,
        (hit) => `${hit.path} · ${hit.title}\n  ${hit.snippet}`,
      );
    const shown = await session.show(query);
    const text = asData(page(shown.text, 1, input.budget).text.replace(/go on with from: \d+\)$/, 'raise the budget)'));
    return { text, data: { ...shown, text } };
  },
});
