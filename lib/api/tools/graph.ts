import * as z from 'zod/mini';
import { asData } from '../../recall/context/item.ts';
import { graphLines } from '../../recall/graph/describe.ts';
import { budget, count, optional, optionalText } from './fields.ts';
import { defineTool, type Tool, withinBudget } from './tool.ts';

export const graph: Tool = defineTool({
  name: 'graph',
  description: 'Follow links between notes. Use it to learn what a note touches, or how two things are related.',
  effect: 'reads',
  input: z.object({
    note: optionalText('The note or name to start from'),
    to: optionalText('A second note, for the path to it'),
    view: optional(
      'entities or facts for names; hubs or orphans for an overview',
      z.enum(['neighbours', 'path', 'entities', 'facts', 'hubs', 'orphans']),
    ),
    depth: count(4, 'To look more than one link away'),
    budget,
  }),
  async run({ vault }, { budget: tokens, ...options }) {
    const { items, text, rendered } = withinBudget(graphLines(await vault.graph(options)), (line) => line, tokens);
    return { text: asData(text || 'Nothing found.'), data: { lines: items }, rendered };
  },
});
