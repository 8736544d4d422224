import type * as z from 'zod/mini';
import { callerFor, toolsFor } from '../../../lib/api/tools/table.ts';
import { parseInput } from '../../../lib/base/parse-input.ts';
import type { Route } from '../route.ts';

/** The agents' tools, as MCP offers them. `read_file` needs a project's folder, which a server does not have. */
export const TOOL_ROUTES: Route[] = toolsFor({})
  .filter(({ name }) => name !== 'read_file')
  .map((tool) => ({
    method: 'post',
    path: `/tools/${tool.name}`,
    summary: tool.description,
    role: tool.effect === 'reads' || tool.readOnly ? 'viewer' : 'contributor',
    input: tool.input as z.ZodMiniObject,
    async run({ store, grant }, input) {
      // As over MCP, a viewer gets the part of a tool that only reads.
      const offered = (grant.role === 'viewer' && tool.readOnly) || tool;
      const { text, data } = await offered.run(
        callerFor(store, store.actor),
        parseInput(offered.input, input) as never,
      );
      return { ...data, text };
    },
  }));
