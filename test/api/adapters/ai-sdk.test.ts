import { generateText, simulateReadableStream, stepCountIs, streamText, wrapLanguageModel } from 'ai';
import { MockLanguageModelV3 } from 'ai/test';
import { expect, test } from 'vitest';
import { sheafMiddleware, sheafTools } from '../../../dist/ai-sdk.js';
import { builtVault, pendingAuthors } from './support.ts';

const ending = { finishReason: { unified: 'stop' }, usage: { inputTokens: {}, outputTokens: {} }, warnings: [] };

function scripted(...calls) {
  return new MockLanguageModelV3({
    doGenerate: async () => ({ ...ending, content: [calls.shift() ?? { type: 'text', text: 'Done' }] }),
    doStream: async () => ({ stream: simulateReadableStream({ chunks: [{ type: 'finish', ...ending }] }) }),
  });
}

/** What the model is told after it calls a tool. */
async function answerTo(tools, toolName, input) {
  const model = scripted({ type: 'tool-call', toolCallId: '1', toolName, input: JSON.stringify(input) });
  await generateText({ model, tools, prompt: 'Go', stopWhen: stepCountIs(2) });
  return model.doGenerateCalls[1].prompt.at(-1).content[0].output.value;
}

test('two agents share a vault, each as its own author', async () => {
  const vault = await builtVault();
  const [planner, coder] = ['planner', 'coder'].map((name) => sheafTools(vault, name));
  await Promise.all([
    answerTo(planner, 'remember', { text: 'Deploys need a canary.' }),
    answerTo(coder, 'remember', { text: 'The linter is Biome.' }),
  ]);
  expect(await pendingAuthors(vault)).toEqual(['coder', 'planner']);
  const answer = await answerTo(coder, 'search', { query: 'deploys' });
  expect(answer).toContain('canary');
  expect(answer).not.toMatch(/frighten|Zanzibar/);
  expect(await answerTo(coder, 'remember', {})).toContain('Check the arguments');
});

test('the options choose the tools, and a vault and a name are required', async () => {
  const vault = await builtVault();
  expect(sheafTools(vault, 'a', { readOnly: true })).not.toHaveProperty('remember');
  expect(sheafTools(vault, 'a')).not.toHaveProperty('read_file');
  expect(sheafTools(vault, 'a', { cwd: vault.path })).toHaveProperty('read_file');
  expect(() => sheafTools(vault, ' ')).toThrow('needs a name');
  expect(() => sheafTools(vault.path, 'a')).toThrow('open vault');
});

test('the middleware adds a pack to generate and stream, when a note is relevant', async () => {
  const inner = scripted();
  const model = wrapLanguageModel({ model: inner, middleware: sheafMiddleware(await builtVault(), 'helper') });
  const request = { model, system: 'Be brief.', prompt: 'When do deploys go out?' };
  await generateText(request);
  await streamText(request).consumeStream();
  for (const { prompt } of [inner.doGenerateCalls[0], inner.doStreamCalls[0]]) {
    expect(prompt.map(({ role }) => role)).toEqual(['system', 'system', 'user']);
    expect(prompt[1].content).toContain('Tuesday');
    expect(prompt[1].content).not.toMatch(/frighten|Zanzibar/);
  }
  await generateText({ model, prompt: 'Explain quasars' });
  expect(inner.doGenerateCalls[1].prompt).toHaveLength(1);
});
