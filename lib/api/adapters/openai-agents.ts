import type { Tool } from '@openai/agents';
import type { Vault } from '../vault.ts';
import { peer } from './peer.ts';
import { boundTools, type ToolOptions } from './tools.ts';

const { tool } = await peer(import('@openai/agents'), '@openai/agents');

/** Sheaf's tools for an `Agent`. `name` is the author of what they write. */
export function sheafTools<Context = unknown>(vault: Vault, name: string, options: ToolOptions = {}): Tool<Context>[] {
  return boundTools(vault, name, options).map(({ schema, ...bound }) =>
    tool({
      ...bound,
      // Strict mode allows neither optional arguments nor the free keys of `update`.
      strict: false,
      parameters: { type: 'object', properties: {}, required: [], ...schema, additionalProperties: true },
    }),
  );
}
