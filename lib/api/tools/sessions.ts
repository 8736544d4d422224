import * as z from 'zod/mini';
import { SheafError } from '../../base/errors.ts';
import { asData } from '../../recall/context/item.ts';
import { budget, optional, optionalText, project } from './fields.ts';
import { defineTool, page, type Tool, type ToolResult, withinBudget } from './tool.ts';

export const sessions: Tool = defineTool({
  name: 'sessions',
  description: 'Past conversations. Use it for what was said, tried or run before.',
  effect: 'reads',
  input: z.object({
    action: optional('files for why a file was changed', z.enum(['list', 'search', 'show', 'files'])),
    query: optionalText('Words to search, session to show, or file'),
    project,
    budget,
  }),
  async run({ vault: { session }, cwd }, input) {
    const { query, action = query ? 'search' : 'list' } = input;
    const filter = input.project === '*' ? {} : { cwd, project: input.project };
    const fitted = <Item>(key: string, all: Item[], render: (item: Item) => string): ToolResult => {
      const { items, text, rendered } = withinBudget(all, render, input.budget);
      return { text: asData(text) || 'Nothing found.', data: { [key]: items }, rendered };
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
