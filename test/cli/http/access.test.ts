import glob from 'fast-glob';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { hashToken } from '../../../lib/store/tokens.ts';
import { sheaf } from '../../support/cli.ts';
import { serverWith } from '../../support/server.ts';
import { git, read } from '../../support/vaults.ts';

const server = await serverWith({ 'Tea.md': 'Steep oolong.\n', 'sheaf.yaml': 'review: "off"\n' });
afterAll(() => server.stop());
const statusOf = async (answer) => (await answer).status;

test('only /health is open, and every answer has the policy', async () => {
  expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  expect(await statusOf(server.anonymous('GET /health'))).toBe(200);
  for (const line of ['GET /', 'GET /metrics', 'GET /v1/openapi.json', 'GET /v1/notes', 'POST /mcp']) {
    const answers = [await server.anonymous(line), await server.ask(line)];
    expect(answers[0].status).toBe(401);
    for (const { headers } of answers) expect(headers['content-security-policy'], line).toMatch(/^default-src 'none'/);
  }
});

test.each([{ host: 'other.example' }, { origin: 'http://other.example' }, { origin: 'null' }])(
  'the header %j is refused',
  async (headers) => expect(await statusOf(server.ask('GET /v1/notes', undefined, headers))).toBe(403),
);

test('the link sets a cookie that holds no token and serves only own pages', async () => {
  const [set] = (await server.anonymous(`GET ${server.link.slice(server.url.length)}`)).headers['set-cookie'];
  expect(set).toMatch(/=sheaf_\w+;.*HttpOnly; SameSite=Strict/);
  const from = (site) => server.anonymous('GET /v1/notes', '', { cookie: set.split(';')[0], 'sec-fetch-site': site });
  expect([await statusOf(from('same-origin')), await statusOf(from('same-site'))]).toEqual([200, 401]);
});

test('a token is hashed, outside git, the actor, and revoked at once', async () => {
  const { token, ask } = await server.issue('ada', 'maintainer');
  const [file] = glob.sync('**/tokens/*.json', { cwd: process.env.HOME, dot: true });
  expect(read(process.env.HOME, file)).toContain(hashToken(token));
  expect(read(process.env.HOME, file)).not.toContain(token);
  expect(git(server.path, 'status', '--porcelain')).toBe('');
  await ask('POST /v1/notes', { body: 'By Ada.' });
  expect((await ask('GET /v1/history?limit=1')).json.commits).toMatchObject([{ actor: 'ada' }]);
  await sheaf(['token', 'remove', 'ada', '--vault', server.path]);
  expect(await statusOf(ask('GET /v1/notes'))).toBe(401);
});

test('a viewer only reads', async () => {
  const { ask } = await server.issue('reader', 'viewer');
  expect(await statusOf(ask('GET /v1/notes/Tea'))).toBe(200);
  expect(await statusOf(ask('POST /v1/tools/tasks', { action: 'list' }))).toBe(200);
  for (const target of ['notes', 'tasks', 'feedback', 'tools/remember', 'sync'])
    expect(await statusOf(ask(`POST /v1/${target}`, { text: 'No.' }))).toBe(403);
  expect(await statusOf(ask('POST /v1/tools/tasks', { action: 'add', task: 'No' }))).toBe(400);
});

test("a contributor's writes go to review, even where review is off", async () => {
  const { ask } = await server.issue('ci', 'contributor');
  await ask('PATCH /v1/notes/Tea', { append: 'Boil it.' });
  for (const title of ['Good', 'Extra']) await ask('POST /v1/notes', { title, body: `${title} leaves.` });
  for (const line of ['GET /v1/review', 'POST /v1/review/approve', 'DELETE /v1/notes/Tea'])
    expect(await statusOf(ask(line))).toBe(403);
  expect(await statusOf(ask('POST /v1/tools/remember', { text: 'Cited.', cites: ['home/.gitconfig'] }))).toBe(403);
  expect((await server.ask('GET /v1/review')).json.total).toBe(3);
  expect((await server.ask('GET /v1/review/Tea')).json.comparison.diff).toContain('+Boil it.');
  await server.ask('POST /v1/review/reject', { note: 'Tea' });
  expect(read(server.path, 'Tea.md')).toBe('Steep oolong.\n');
  await server.ask('POST /v1/review/approve', { note: 'Good' });
  await server.ask('POST /v1/review/merge', { note: 'Extra', into: 'Tea' });
  expect(read(server.path, 'Tea.md')).toContain('Extra leaves.');
  expect((await server.ask('GET /v1/review')).json.total).toBe(0);
});

test.each([{}, { 'transfer-encoding': 'chunked' }])('a large body gets 413 with %j', async (headers) => {
  const answer = await server.ask('POST /v1/notes', ' '.repeat(16 * 2 ** 20 + 1), headers);
  expect(answer).toMatchObject({ status: 413, json: { error: { code: 'too_large' } } });
});

test('too many requests get 429', async () => {
  const { ask, stop } = await serverWith({}, ['--rate', '1']);
  onTestFinished(stop);
  const answers = await Promise.all(Array.from({ length: 30 }, () => ask('GET /v1/tasks')));
  expect(answers.find(({ status }) => status !== 200)).toMatchObject({ status: 429, headers: { 'retry-after': '1' } });
});

test('SIGTERM finishes the writes in flight', async () => {
  const { ask, stop, path } = await serverWith({});
  // Opens the connections, so that every write has arrived when the first is answered.
  await Promise.all(Array.from({ length: 12 }, () => ask('GET /v1/status')));
  const writes = Array.from({ length: 12 }, (_, at) => ask('POST /v1/notes', { body: `Write ${at}` }));
  await Promise.race(writes);
  expect(await stop()).toBe(0);
  const committed = git(path, 'ls-tree', '-r', '--name-only', 'HEAD').split('\n');
  for (const { json } of await Promise.all(writes)) expect(committed).toContain(json.path);
});
