import { jsonSchema, type LanguageModelMiddleware, type ToolSet, tool } from 'ai';
import type { ContextOptions } from '../../recall/context/context.ts';
import type { Vault } from '../vault.ts';
import { agentIn } from './agent.ts';
import { boundTools, type ToolOptions } from './tools.ts';

type Prompt = Parameters<NonNullable<LanguageModelMiddleware['transformParams']>>[0]['params']['prompt'];

/** Sheaf's tools for `generateText`, `streamText` or an agent. `name` is the author of what they write. */
export function sheafTools(vault: Vault, name: string, options: ToolOptions = {}): ToolSet {
  return Object.fromEntries(
    boundTools(vault, name, options).map(({ name: toolName, description, schema, execute }) => [
      toolName,
      tool({ description, inputSchema: jsonSchema(schema), execute }),
    ]),
  );
}

/** For `wrapLanguageModel`: adds a context pack for the last user message, when any note is relevant. */
export function sheafMiddleware(
  vault: Vault,
  name: string,
  options: Omit<ContextOptions, 'as'> = {},
): LanguageModelMiddleware {
  const agent = agentIn(vault, name);
  return {
    specificationVersion: 'v3',
    async transformParams({ params }) {
      const question = lastQuestion(params.prompt);
      const pack = question && (await agent.vault.context(question, options)).text;
      if (!pack) return params;
      // Some providers take system messages only at the start.
      const start = params.prompt.findIndex(({ role }) => role !== 'system');
      return { ...params, prompt: params.prompt.toSpliced(start, 0, { role: 'system', content: pack }) };
    },
  };
}

function lastQuestion(prompt: Prompt): string {
  const parts = prompt.findLast((message) => message.role === 'user')?.content ?? [];
  return parts
    .flatMap((part) => (part.type === 'text' ? [part.text] : []))
    .join('\n')
    .trim();
}
