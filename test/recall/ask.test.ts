import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createApp } from '../../cli/http/app.ts';
import { userConfig } from '../../lib/store/settings/configure.ts';
import { Store } from '../../lib/store/store.ts';
import { sheaf } from '../support/cli.ts';
import { KEY, modelWith } from '../support/model-server.ts';
import { folderWith, open } from '../support/vaults.ts';

const NOTES = {
  'Database.md': 'We chose Postgres for its row locks. <private>hidden-span</private>\n',
  'Secret.md': '---\nprivate: true\n---\nPostgres row locks hidden-note.\n',
  'Lunch.md': 'Soup is served on Fridays.\n',
};
const QUESTION = 'postgres row locks';
const ask = async (question = QUESTION, options = {}) => (await open(folderWith(NOTES))).ask(question, options);

describe.each(['anthropic', 'openai', 'gemini', 'ollama', 'openai-compatible'])('%s', (provider) => {
  test('streams after a 429, checks citations and counts tokens', async () => {
    const { requests, sent } = await modelWith([{ status: 429 }, 'Locks [1], `a[5]` [9].'], provider);
    const pieces = [];
    const result = await ask(QUESTION, { onText: (piece) => pieces.push(piece) });
    expect(pieces).toEqual(['Locks ', '[1], ', '`a[5]` ', '[9].']);
    expect(result).toMatchObject({
      citations: [{ path: 'Database.md' }],
      unknownCitations: [9],
      tokens: { input: 11, output: 7 },
    });
    expect(JSON.stringify(requests[1].headers)).toContain(KEY);
    expect(sent()).toContain('We chose Postgres');
    expect(sent()).not.toContain('hidden-');
  });

  test.each([
    [{ status: 429 }, /answered 429: Refused \[key\]/],
    [{ status: 307 }, /answered 307/],
    [{ text: 'Half an', fault: 'cut' }, /no whole answer/],
    [{ text: 'Half an', fault: 'reset' }, /no whole answer/],
    [{ text: 'Half an', fault: 'malformed' }, /no whole answer/],
    [{ text: 'Half an', fault: 'silent' }, /silent/],
  ])('fails on %j', async (reply, message) => {
    await modelWith([reply], provider, reply.fault === 'silent' ? { 'models.timeout': 0.1 } : {});
    await expect(ask()).rejects.toMatchObject({ code: 'model', message: expect.stringMatching(message) });
  });
});

test('calls no model when nothing is relevant, and gives passages when there is none', async () => {
  expect((await ask()).answer).toMatch(/^\[1\] .*\n> We chose Postgres for its row locks\.$/);
  const { requests } = await modelWith(['No']);
  expect(await ask('quantum giraffes')).toMatchObject({ found: false, tokens: { input: 0 } });
  expect(requests).toEqual([]);
});

test('keeps to the cap, and sends no credential', async () => {
  const { requests, sent } = await modelWith(['Yes [1]'], 'anthropic', { 'models.maxTokens': 1000 });
  const token = `ghp_${'a1B2c3'.repeat(6)}`;
  const history = [
    { question: 'old '.repeat(900), answer: 'Old' },
    { question: `Is ${token} it?`, answer: 'No [3].' },
  ];
  await ask(QUESTION, { history });
  expect(requests[0].body.max_tokens).toBeLessThan(950);
  expect(requests[0].body.messages).toHaveLength(3);
  expect(sent()).not.toMatch(/ghp_a1|\[3\]/);
  await expect(ask(`${QUESTION} `.repeat(400))).rejects.toMatchObject({ hint: expect.stringContaining('maxTokens') });
});

test("a task with its own address gets neither the default's key nor the environment's", async () => {
  const { url, requests } = await modelWith(['Yes [1]']);
  vi.stubEnv('ANTHROPIC_API_KEY', 'made-up-usual-key').stubEnv('ANTHROPIC_BASE_URL', `${url}/wrong`);
  onTestFinished(() => vi.unstubAllEnvs());
  userConfig({ 'models.ask.url': `${url}/own` });
  await ask();
  expect(requests[0].path).toBe('/v1/own/messages');
  expect(JSON.stringify(requests[0].headers)).not.toContain('made-up');
});

test('the binary streams, and the SDK prints nothing', async () => {
  await modelWith(['Row locks [1].']);
  expect(await sheaf(['ask', QUESTION, '--vault', folderWith(NOTES)])).toMatchObject({
    code: 0,
    stderr: '',
    stdout: 'Row locks [1].\n\n[1] Database.md\ntest-model. Tokens: 11 in, 7 out.\n',
  });
});

test('chat completions add context, stream, and report failures', async () => {
  const { sent } = await modelWith(['Row locks', 'Row locks', { text: 'Row ', fault: 'cut' }, { status: 401 }]);
  const store = new Store(folderWith(NOTES), { watch: false });
  onTestFinished(() => store.close());
  const app = createApp(store, { token: 'owner', stopping: new AbortController().signal });
  const post = (body, token = 'owner') =>
    app.request('/v1/chat/completions', {
      method: 'POST',
      headers: { host: 'localhost', authorization: `Bearer ${token}` },
      body: JSON.stringify({ messages: [{ role: 'user', content: QUESTION }], ...body }),
    });
  expect(await (await post({})).json()).toMatchObject({
    choices: [{ message: { content: 'Row locks' } }],
    usage: { total_tokens: 18 },
  });
  expect(await (await post({ stream: true })).text()).toMatch(/"Row ".*"locks".*"stop".*\[DONE\]\n\n$/s);
  expect(await (await post({ stream: true })).text()).toMatch(/"Row ".*"code":"model"[^\n]*\n\n$/s);
  expect((await post({ stream: true })).status).toBe(502);
  expect((await post({ messages: [] })).status).toBe(400);
  expect((await post({}, 'wrong')).status).toBe(401);
  expect(sent()).toContain('We chose Postgres');
  expect(sent()).not.toContain('hidden-');
});
