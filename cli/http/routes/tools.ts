import type * as z from 'zod/mini';
import { callerFor, toolsFor } from '../../../lib/tools/table.ts';
import type { Route } from '../route.ts';

/** The agents' tools, as MCP offers them. `read_file` needs a project's folder, which a server does not have. */
export const TOOL_ROUTES: Route[] = toolsFor({})
  .filter(({ name }) => name !== 'read_file')
  .map((tool) => ({
    method: 'post',
    path: `/tools/${tool.name}`,
    summary: tool.description,
    role: tool.effect === 'reads' ? 'viewer' : 'contributor',
    input: tool.input as z.ZodMiniObject,
    async run({ store }, input) {
      const { text, data } = await tool.run(callerFor(store, store.actor), input);
      return { ...data, text };
    },
  }));
