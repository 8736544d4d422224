import { once } from 'node:events';
import { cpSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { setImmediate } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { parseQuery } from '../../lib/engine/rank/query.ts';
import { searchTextOf } from '../../templates/chatbots/chat/question.ts';
import { published } from '../support/published.ts';
import { read } from '../support/vaults.ts';
import { bundled, exampleWith, startWorker } from '../support/worker.ts';

const NOTES = { 'Releases.md': 'To roll back, redeploy the previous tag.', 'Lunch.md': 'Soup on Fridays.' };
const ASK = '/api/chat?q=how+do+I+roll+back';
const post = (body) => ({ method: 'POST', body });
const delta = (content) => `data: ${JSON.stringify({ choices: [{ delta: { content } }] })}\r\n\r\n`;
const eventsOf = async (response) =>
  (await response.text())
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

async function startRoute(indexFolder, env = {}) {
  const folder = await exampleWith('next', indexFolder);
  const file = join(folder, 'route.mjs');
  writeFileSync(file, await bundled(join(folder, 'app/api/chat/route.ts'), 'node'));
  const route = await import(pathToFileURL(file).href);
  vi.spyOn(process, 'cwd').mockReturnValue(folder);
  vi.spyOn(console, 'error').mockImplementation(() => {});
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  onTestFinished(() => {
    vi.restoreAllMocks();
    vi.unstubAllEnvs();
  });
  return { folder, fetch: (path, init) => route[init?.method ?? 'GET'](new Request(`http://localhost${path}`, init)) };
}

/** An OpenAI-compatible endpoint whose `reply` a test sets. */
async function startModel() {
  const model = { requests: [] };
  const server = createServer(async (request, response) => {
    model.requests.push({ url: request.url, key: request.headers.authorization, ...(await json(request)) });
    await model.reply(response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const OPENAI_BASE_URL = `http://127.0.0.1:${server.address().port}/v1/`;
  return Object.assign(model, { env: { OPENAI_API_KEY: 'test-key', OPENAI_MODEL: 'small', OPENAI_BASE_URL } });
}

describe.each([
  ['the Worker', startWorker],
  ['the route handler', startRoute],
])('%s', (_name, start) => {
  test('returns passages without a key, and refuses bad input', async () => {
    const bot = await start((await published(NOTES)).out);
    const together = [bot.fetch(ASK), bot.fetch(ASK), bot.fetch('/api/chat', post('{"question":"roll back"}'))];
    for (const response of await Promise.all(together)) {
      expect(await response.json()).toMatchObject({
        passages: expect.stringContaining('redeploy the previous tag'),
        sources: [{ number: 1, path: 'Releases.md' }],
      });
    }
    for (const [init, status, error] of [
      [undefined, 400, 'Ask with'],
      [post('{'), 400, 'not JSON'],
      [post('null'), 400, 'Ask with'],
      [post('{"question":7}'), 400, 'Ask with'],
      [post(JSON.stringify({ question: 'x'.repeat(501) })), 413, '500 characters'],
      [post('x'.repeat(9000)), 413, 'too long'],
    ]) {
      const response = await bot.fetch('/api/chat', init);
      expect([response.status, await response.json()]).toEqual([status, { error: expect.stringContaining(error) }]);
    }
  });

  test('streams an answer whose chunks end mid-line, and asks no model when nothing matches', async () => {
    const model = await startModel();
    const bot = await start((await published(NOTES)).out, model.env);
    expect(await (await bot.fetch('/api/chat?q=zeppelin')).json()).toEqual({ passages: '', sources: [] });
    expect(model.requests).toEqual([]);

    let upstream = null;
    model.reply = (response) => {
      upstream = response;
      response.write(`: waiting\n\n${delta('Redeploy ')}`);
    };
    // The reply begins while the model is still answering.
    const response = await bot.fetch(ASK);
    for (const byte of Buffer.from(`${delta('→ [1]')}data: [DONE]\n\n`)) {
      upstream.write(Buffer.of(byte));
      await setImmediate();
    }
    upstream.end();
    expect(await eventsOf(response)).toMatchObject([
      { sources: [{ path: 'Releases.md' }] },
      { text: 'Redeploy ' },
      { text: '→ [1]' },
      { done: true },
    ]);
    expect(model.requests).toMatchObject([
      { url: '/v1/chat/completions', key: 'Bearer test-key', model: 'small', stream: true },
    ]);
    expect(model.requests[0].messages[1].content).toMatch(/previous tag.*how do I roll back/s);
  });

  test('reports an endpoint that fails, hangs up or breaks off', async () => {
    const model = await startModel();
    const bot = await start((await published(NOTES)).out, model.env);
    for (const [reply, error] of [
      [(response) => response.writeHead(500).end('bad key test-key'), /^(?!.*test-key).*HTTP 500/],
      [(response) => response.destroy(), /cannot be reached/],
    ]) {
      model.reply = reply;
      const response = await bot.fetch(ASK);
      expect([response.status, await response.json()]).toEqual([502, { error: expect.stringMatching(error) }]);
    }
    model.reply = (response) => response.end(delta('Half'));
    expect((await eventsOf(await bot.fetch(ASK))).slice(1)).toEqual([
      { text: 'Half' },
      { error: expect.stringContaining('broke off') },
    ]);
  });

  test('opens a broken index again, and keeps a sound one', async () => {
    const { out } = await published(NOTES);
    const bot = await start(out);
    const manifest = join(bot.folder, 'public/notes/manifest.json');
    // Of equal length, since miniflare notes each asset's size when it starts.
    const damage = () => writeFileSync(manifest, read(out, 'manifest.json').replace('{', '['));
    damage();
    const response = await bot.fetch(ASK);
    expect([response.status, await response.json()]).toEqual([503, { error: expect.stringContaining('sheaf build') }]);
    cpSync(join(out, 'manifest.json'), manifest);
    expect((await bot.fetch(ASK)).status).toBe(200);
    damage();
    expect((await bot.fetch(ASK)).status).toBe(200);
  });
});

test('the Worker serves its page, and refuses other paths and methods', async () => {
  const bot = await startWorker((await published(NOTES)).out);
  expect(await (await bot.fetch('/')).text()).toContain('Ask the notes');
  expect((await bot.fetch('/other')).status).toBe(404);
  expect((await bot.fetch('/api/chat', { method: 'PUT' })).status).toBe(405);
});

test.each([
  ['words', (n) => `w${String.fromCharCode(97 + (n % 26), 97 + n / 26)} `],
  ['identifiers', (n) => `get${String.fromCharCode(65 + (n % 26))}x_${n} `],
  ['Chinese', (n) => String.fromCharCode(0x4e00 + n)],
  ['prefixes', (n) => `${String.fromCharCode(97 + (n % 26))}* `],
])('a long question of %s is cut to at most 32 terms', (_name, word) => {
  const { terms, prefixes } = parseQuery(searchTextOf(Array.from({ length: 100 }, (_, n) => word(n)).join('')));
  expect(prefixes).toEqual([]);
  expect(terms.length).toBeGreaterThan(5);
  expect(terms.length).toBeLessThanOrEqual(32);
});
