import * as z from 'zod/mini';
import { asData } from '../../recall/context/item.ts';
import { graphLines } from '../../recall/graph/describe.ts';
import { budget, count, optionalText } from './fields.ts';
import { defineTool, type Tool, withinBudget } from './tool.ts';

export const graph: Tool = defineTool({
  name: 'graph',
  description: "Follow links: a note's neighbours, the path between two, or entities and facts.",
  effect: 'reads',
  input: z.object({
    note: optionalText(),
    to: optionalText(),
    view: z.optional(z.enum(['neighbours', 'path', 'entities', 'facts', 'hubs', 'orphans'])),
    depth: count(4),
    budget,
  }),
  async run({ vault }, { budget: tokens, ...options }) {
    const { items, text } = withinBudget(graphLines(await vault.graph(options)), (line) => line, tokens);
    return { text: asData(text || 'Nothing found.'), data: { lines: items } };
  },
});
