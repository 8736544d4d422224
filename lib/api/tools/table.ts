import * as z from 'zod/mini';
import { toSheafError } from '../../base/errors.ts';
import { LruCache } from '../../base/lru-cache.ts';
import { parseInput } from '../../base/parse-input.ts';
import type { Store } from '../../store/store.ts';
import { vaultOf } from '../vault.ts';
import { graph } from './graph.ts';
import { readFile } from './read-file.ts';
import { READING_TOOLS } from './reading.ts';
import { sessions } from './sessions.ts';
import { tasks } from './tasks.ts';
import type { Caller, Tool, ToolResult } from './tool.ts';
import { WRITING_TOOLS } from './writing.ts';

const TOOLS: Tool[] = [...READING_TOOLS, ...WRITING_TOOLS, graph, tasks, sessions, readFile];
const REMEMBERED_FILE_CHARACTERS = 8_000_000;

export function toolsFor({ readOnly }: { readOnly?: boolean }): Tool[] {
  return readOnly ? TOOLS.flatMap((tool) => (tool.effect === 'reads' ? [tool] : (tool.readOnly ?? []))) : TOOLS;
}

/** A tool's caller is a model, so it is an agent whoever started it. */
export function callerFor(owner: Store, actor: string, cwd?: string): Caller {
  const store = owner.as({ actor, agent: true });
  return { store, vault: vaultOf(store), cwd, filesRead: new LruCache(REMEMBERED_FILE_CHARACTERS) };
}

/** A record of anything says so in two keywords that rule nothing out, and for which Gemini's API refuses all tools. */
function dropIdleKeywords({ jsonSchema }: { jsonSchema: z.core.JSONSchema.BaseSchema }): void {
  if (JSON.stringify(jsonSchema.propertyNames) === '{"type":"string"}') delete jsonSchema.propertyNames;
  if (JSON.stringify(jsonSchema.additionalProperties) === '{}') delete jsonSchema.additionalProperties;
}

export function jsonSchemaOf(schema: z.ZodMiniType): Record<string, unknown> {
  const { $schema: _, ...rest } = z.toJSONSchema(schema, { io: 'input', override: dropIdleKeywords });
  return rest;
}

/** A failure is a result, so that the model can read the cure and try again. */
export async function runTool(tool: Tool, caller: Caller, input: unknown): Promise<ToolResult & { isError?: true }> {
  try {
    return await tool.run(caller, parseInput(tool.input, input) as never);
  } catch (thrown) {
    const error = toSheafError(thrown);
    return { text: `${error.message} ${error.hint}`, data: { error: error.toJSON() }, isError: true };
  }
}
