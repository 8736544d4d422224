import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';
import { Client as OldClient } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport as OldTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { sheaf } from '../../support/cli.ts';
import { bareRemote } from '../../support/machines.ts';
import { OWNER, serverWith } from '../../support/server.ts';
import { git, read } from '../../support/vaults.ts';

const ODD = ['100% sure.md', 'a%20b.md', 'C# & more+.md', 'dir/日本語 é.md', 'approve.md'];
const talk = (at) => [`sessions/Talk ${at}.md`, '---\ntype: session\n---\nWe discussed herons.\n'];
const server = await serverWith({
  'Tea.md': 'Steep oolong briefly. See [[Kettle]]. ![[pot.svg]]\n\n<script>alert(1)</script>\n',
  'Kettle.md': 'Descale it monthly.\n',
  'pot.svg': '<svg/>',
  ...Object.fromEntries(ODD.map((path) => [path, `Named ${path}\n`])),
  ...Object.fromEntries(Array.from({ length: 24 }, (_, at) => talk(at))),
});
const ask = server.ask;
afterAll(() => server.stop());
const got = async (...args) => (await ask(...args)).json;
const pathsOf = (items) => items.map(({ path }) => path);

test.each([
  ['GET /health', undefined, { status: 'ok' }],
  ['GET /v1/search?q=oolong', undefined, { hits: [{ path: 'Tea.md' }], next: null }],
  ['GET /v1/titles?q=ketle', undefined, { notes: [{ path: 'Kettle.md' }] }],
  ['POST /v1/context', { query: 'steep oolong' }, { text: expect.stringContaining('Steep oolong') }],
  ['GET /v1/graph?note=Tea', undefined, { edges: [{ from: 'Tea.md', to: 'Kettle.md' }] }],
  ['GET /v1/links?note=Kettle', undefined, { incoming: [{ path: 'Tea.md' }] }],
  ['GET /v1/sessions/Talk%203', undefined, { text: expect.stringContaining('herons') }],
  ['GET /v1/status', undefined, { types: { session: 24 }, you: { role: 'maintainer' } }],
  ['POST /v1/feedback', { target: 'Kettle', verdict: 'useful' }, { paths: ['Kettle.md'] }],
  ['GET /v1/overview', undefined, { helpful: expect.arrayContaining([expect.objectContaining({ title: 'Kettle' })]) }],
  ['POST /v1/tools/read', { note: 'Kettle' }, { path: 'Kettle.md' }],
])('%s', async (line, body, expected) => {
  expect(await got(line, body)).toMatchObject(expected);
});

test('a note is added, moved, removed and restored', async () => {
  const added = await ask('POST /v1/notes', { title: 'Cups', body: 'Six.' });
  expect(added).toMatchObject({ status: 201, json: { committed: true } });
  expect((await ask('POST /v1/notes', { title: 'Cups', body: 'Six.' })).status).toBe(200);
  await ask('POST /v1/move', { note: 'Cups', path: 'shelf/Cups.md' });
  expect(await got('DELETE /v1/notes/Cups')).toMatchObject({ path: 'shelf/Cups.md' });
  await ask('POST /v1/restore', { note: 'shelf/Cups.md' });
  expect(read(server.path, 'shelf/Cups.md')).toContain('Six.');
  expect(await got('GET /v1/history?limit=1')).toMatchObject({ commits: [{ operation: 'restore' }], next: 1 });
});

test('tasks are added, started and finished', async () => {
  await ask('POST /v1/tasks', { title: 'Buy milk', priority: 'high' });
  await ask('POST /v1/tasks/start', { note: 'Buy milk' });
  expect((await got('GET /v1/tasks')).tasks).toMatchObject([{ status: 'doing', priority: 2 }]);
  await ask('POST /v1/tasks/done', { note: 'Buy milk' });
  expect((await got('GET /v1/tasks')).tasks).toEqual([]);
});

test('sync pushes', async () => {
  const remote = bareRemote();
  git(server.path, 'remote', 'add', 'origin', remote);
  await ask('POST /v1/sync');
  expect(git(remote, 'rev-list', '--all')).toContain(git(server.path, 'rev-parse', 'HEAD'));
});

test.each([
  ['notes?type=session', 'notes'],
  ['search?q=herons', 'hits'],
  ['titles?q=Talk', 'notes'],
  ['sessions?', 'sessions'],
  ['sessions?q=herons', 'hits'],
])('the pages of %s hold each item once', async (target, key) => {
  const pages = [];
  for (let offset = 0; offset !== null && pages.length < 5; ) {
    const page = await got(`GET /v1/${target}&limit=8&offset=${offset}`);
    pages.push(pathsOf(page[key]));
    offset = page.next;
  }
  expect(pages.map(({ length }) => length)).toEqual([8, 8, 8]);
  expect(new Set(pages.flat()).size).toBe(24);
});

test('of two writes with one ETag, one wins', async () => {
  const headers = { 'if-match': (await ask('GET /v1/notes/Kettle')).headers.etag };
  const both = await Promise.all(['A', 'B'].map((append) => ask('PATCH /v1/notes/Kettle', { append }, headers)));
  expect(both.map(({ status }) => status).sort()).toEqual([200, 412]);
  expect((await ask('GET /v1/notes/Kettle')).headers.etag).toBe(both.find(({ status }) => status === 200).headers.etag);
  expect((await ask('DELETE /v1/notes/Kettle', undefined, headers)).status).toBe(412);
  expect((await ask('POST /v1/notes', { body: 'New', supersedes: 'Kettle' }, headers)).status).toBe(412);
  expect((await ask('POST /v1/tools/update', { note: 'Kettle', append: 'C' }, headers)).status).toBe(412);
});

test.each([
  ['GET /v1/nothing', undefined, 404, 'not_found'],
  ['GET /v1/notes/%E0%A4', undefined, 404, 'not_found'],
  ['GET /v1/notes/..%2F.gitconfig', undefined, 404, 'not_found'],
  ['GET /v1/attachments/.git%2Fconfig', undefined, 404, 'not_found'],
  ['GET /v1/search', undefined, 400, 'usage'],
  ['GET /v1/notes?limit=x', undefined, 400, 'usage'],
  ['POST /v1/notes', '{', 400, 'usage'],
  ['POST /v1/sync', '[1]', 400, 'usage'],
])('%s %s fails with %i', async (line, body, status, code) => {
  const error = { code, message: expect.any(String), hint: expect.any(String) };
  expect(await ask(line, body)).toMatchObject({ status, json: { error } });
});

test("an error is the CLI's", async () => {
  const { stdout, stderr } = await sheaf(['show', 'Missing', '--vault', server.path, '--json']);
  expect(await got('GET /v1/notes/Missing')).toEqual(JSON.parse(stdout || stderr));
});

test.each(ODD)('%s can be named in a path', async (path) => {
  expect(await got(`GET /v1/notes/${encodeURIComponent(path)}`)).toMatchObject({ path });
  expect(await got(`GET /v1/notes/${path.split('/').map(encodeURIComponent).join('/')}`)).toMatchObject({ path });
});

test('note text stays text, and an attachment gets no script', async () => {
  const { html } = await got('GET /v1/notes/Tea?html=true');
  expect(html).toContain('/v1/attachments/pot.svg');
  expect(html).not.toContain('<script');
  const { text, headers } = await ask('GET /v1/attachments/pot.svg');
  expect([text, headers['content-security-policy']]).toEqual(['<svg/>', expect.stringMatching(/^sandbox;/)]);
});

test('events tell of a change', async () => {
  const { body } = await fetch(`${server.url}/v1/events`, { headers: { authorization: `Bearer ${OWNER}` } });
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  expect((await reader.read()).value).toContain('event: ready');
  await ask('POST /v1/notes', { body: 'Saucers.' });
  expect((await reader.read()).value).toContain('event: change');
  await reader.cancel();
});

test('OpenAPI describes the routes', async () => {
  const { openapi, paths } = await got('GET /v1/openapi.json');
  const ids = Object.values(paths).flatMap((methods) => Object.values(methods).map((one) => one.operationId));
  expect([openapi, new Set(ids).size]).toEqual(['3.1.0', ids.length]);
  expect(Object.keys(paths['/v1/notes/{note}'])).toEqual(['get', 'patch', 'delete']);
  expect(paths['/v1/rerank'].post.requestBody.content['application/json'].schema.required).toContain('documents');
});

test('metrics count by route pattern', async () => {
  await ask('GET /v1/notes/Kettle');
  const { text } = await ask('GET /metrics');
  expect(text).toMatch(/^sheaf_http_requests_total\{method="GET",route="\/v1\/notes\/.*",status="200"\} \d+$/m);
  expect(text).toContain(`sheaf_notes ${(await got('GET /v1/notes?all=1')).total}\n`);
  expect(text).not.toContain('Kettle');
});

test.each([
  ['1', OldClient, OldTransport, undefined],
  ['2', Client, StreamableHTTPClientTransport, { versionNegotiation: { mode: { pin: '2026-07-28' } } }],
])('MCP client %s reads and writes', async (version, Kind, Transport, options) => {
  const { token } = await server.issue(`bot${version}`, 'contributor');
  const client = new Kind({ name: 'test', version }, options);
  const requestInit = { headers: { authorization: `Bearer ${token}` } };
  await client.connect(new Transport(new URL('/mcp', server.url), { requestInit }));
  onTestFinished(() => client.close());
  const call = async (name, input) => (await client.callTool({ name, arguments: input })).structuredContent;
  expect(pathsOf((await call('search', { query: 'oolong' })).hits)).toEqual(['Tea.md']);
  const { path } = await call('remember', { text: `Client ${version} works.` });
  expect(read(server.path, path)).toContain(`author: bot${version}\nreview: pending`);
});

const order = async (input) => (await got('POST /v1/rerank', input)).results.map(({ index }) => index);

test('rerank orders, and diversifies', async () => {
  const copy = 'green tea steeping water temperature';
  const input = { query: 'green tea', documents: ['bicycles', copy, copy, 'green tea harvest in Uji fields', ''] };
  expect(await order({ ...input, limit: 2 })).toEqual([1, 2]);
  expect(await order({ ...input, limit: 2, diverse: true })).toEqual([1, 3]);
  expect(await order({ query: 'tea', documents: [] })).toEqual([]);
});

test('rerank learns in one namespace only', async () => {
  const input = { query: 'green tea', documents: ['a', 'b'].map((id) => ({ id, text: 'green tea' })) };
  await ask('POST /v1/feedback', { target: 'b', verdict: 'useful', query: 'green tea', namespace: 'shop' });
  expect(await order({ ...input, namespace: 'shop' })).toEqual([1, 0]);
  expect(await order({ ...input, namespace: 'blog' })).toEqual([0, 1]);
});
