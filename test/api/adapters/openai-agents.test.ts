import { Agent, Runner, setTracingDisabled, Usage } from '@openai/agents';
import { expect, test } from 'vitest';
import { sheafTools } from '../../../dist/openai-agents.js';
import { builtVault, pendingAuthors } from './support.ts';

setTracingDisabled(true);

/** Runs an agent whose model calls one tool and then repeats the answer. */
async function answerTo(vault, name, tool, input) {
  const model = {
    async getResponse(request) {
      const text = request.input.at(-1).output?.text;
      const item = text
        ? { type: 'message', role: 'assistant', status: 'completed', content: [{ type: 'output_text', text }] }
        : { type: 'function_call', callId: '1', name: tool, arguments: JSON.stringify(input) };
      return { usage: new Usage(), output: [item] };
    },
  };
  const agent = new Agent({ name, model, tools: sheafTools(vault, name) });
  return (await new Runner({ tracingDisabled: true }).run(agent, 'Go')).finalOutput;
}

test('two agents share a vault, each as its own author', async () => {
  const vault = await builtVault();
  await answerTo(vault, 'planner', 'remember', { text: 'Deploys need a canary.' });
  await answerTo(vault, 'coder', 'update', { note: 'Soup', set: { serves: 4 } });
  expect(await pendingAuthors(vault)).toEqual(['coder', 'planner']);
  const answer = await answerTo(vault, 'coder', 'search', { query: 'deploys' });
  expect(answer).toContain('canary');
  expect(answer).not.toMatch(/frighten|Zanzibar/);
  expect(await answerTo(vault, 'coder', 'remember', {})).toContain('Check the arguments');
});
