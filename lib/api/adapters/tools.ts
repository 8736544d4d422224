import { jsonSchemaOf, runTool, toolsFor } from '../tools/table.ts';
import type { Vault } from '../vault.ts';
import { agentIn } from './agent.ts';

export interface ToolOptions {
  /** Only the tools that change nothing. */
  readOnly?: boolean;
  /** The agent's working directory. It selects the project, and adds `read_file` for the files there. */
  cwd?: string;
}

interface BoundTool {
  name: string;
  description: string;
  schema: Record<string, unknown>;
  /** Checks the input itself, and answers a failure with its cure. */
  execute(input: unknown): Promise<string>;
}

/** The tool table, bound to one agent. */
export function boundTools(vault: Vault, name: string, { readOnly, cwd }: ToolOptions): BoundTool[] {
  const caller = agentIn(vault, name, cwd);
  return toolsFor({ readOnly })
    .filter((tool) => cwd || tool.name !== 'read_file')
    .map((tool) => ({
      name: tool.name,
      description: tool.description,
      schema: jsonSchemaOf(tool.input),
      execute: async (input) => (await runTool(tool, caller, input)).text,
    }));
}
