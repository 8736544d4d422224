import { afterAll, expect, test } from 'vitest';
import { serverWith } from '../../support/server.ts';
import { git, writeFiles } from '../../support/vaults.ts';

// Every hidden title, path and text has "zebra". No request or visible note does: they use ids and aliases.
const hidden = (id, head, more = '') =>
  `---\nid: ${id}\naliases: [${id}]\ntags: [zebratag]\n${head}\n---\nDeploy the checkout with zebrafish. [[Deploy]] ${more}\n`;
const FILES = {
  'projects/shop/Deploy.md':
    'Deploy the checkout. ![[other]] ![[secret]] ![[held]] ![[plan.png]] ![[cart.png]] <private>zebra</private>\n',
  'projects/shop/Ship.md': '---\ntype: task\ndepends_on: ["[[task]]"]\n---\nShip.\n',
  'projects/shop/cart.png': 'cart',
  'projects/shop/Deploy zebra private.md': hidden('secret', 'private: true', '![[key.png]]'),
  'projects/shop/key.png': 'zebra',
  'projects/shop/Deploy zebra held.md': hidden('held', 'review: held'),
  'projects/zebra/Deploy zebra.md': hidden('other', 'supersedes: "[[Deploy]]"', '![[plan.png]]'),
  'projects/zebra/plan.png': 'zebra',
  'projects/zebra/Zebra task.md': hidden('task', 'type: task\nreview: pending'),
  'projects/zebra/Zebra talk.md': hidden('talk', 'type: session'),
  'projects/zebra/Zebra draft.md': 'A text that moves to the shop.\n',
};
const IDS = ['other', 'task', 'talk', 'secret', 'held'];
const server = await serverWith(FILES);
const [contributor, maintainer] = [
  await server.issue('ci', 'contributor', 'shop'),
  await server.issue('lead', 'maintainer', 'shop'),
];
const pack = (await server.ask('POST /v1/context', { query: 'deploy checkout zebrafish' })).json.id;
await server.ask('POST /v1/feedback', { target: 'other', verdict: 'useful', query: 'zebrafish' });
git(server.path, 'mv', 'projects/zebra/Zebra draft.md', 'projects/shop/Moved.md');
git(server.path, 'commit', '-m', 'Tidy');
writeFiles(server.path, { 'projects/shop/Both.md': 'Both.\n', 'projects/zebra/more.png': 'zebra' });
git(server.path, 'add', '.');
git(server.path, 'commit', '-m', 'More');
writeFiles(server.path, { 'projects/zebra/Zebra uncommitted.md': 'Zebra.\n' });
afterAll(() => server.stop());

const rpc = (method, params) => ['POST /mcp', { jsonrpc: '2.0', id: 1, method, params }];
const HEADERS = { 'content-type': 'application/json', accept: 'application/json, text/event-stream' };
const READS = [
  ...[
    'notes?all=1',
    'search?q=deploy&all=1&explain=1',
    'search?q=zebrfish',
    'search?q=zeb*',
    'search?q=deploy&asOf=2099-01-01',
    'titles?q=deploy',
    ...['all', 'hubs', 'orphans', 'entities', 'facts'].map((view) => `graph?view=${view}`),
    'graph?note=Deploy&depth=3',
    'links?note=Deploy',
    'notes/Deploy?html=1',
    'notes/Deploy?html=1&at=HEAD',
    'history',
    'history?note=Deploy',
    'history?note=Moved',
    'tasks?all=1',
    'sessions',
    'sessions?q=deploy',
    'status',
    'overview',
  ].map((target) => [`GET /v1/${target}`]),
  ['POST /v1/context', { query: 'deploy the checkout', depth: 'full', prefix: true, all: true }],
  ['POST /v1/tools/recall', { query: 'deploy the checkout', project: '*' }],
  ['POST /v1/tools/remember', { text: 'Deploy the checkout with care.' }],
  ['POST /v1/tools/tasks', { action: 'add', task: 'Deploy the checkout' }],
  ['POST /v1/notes', { title: 'Deploy again', body: 'Deploy the checkout with.' }],
  rpc('resources/list', {}),
];

test.each(READS)('%s gives nothing away', async (line, body) => {
  const { status, text } = await contributor.ask(line, body, HEADERS);
  expect(text).not.toMatch(/zebra/i);
  expect(status, text).toBeLessThan(300);
  // A maintainer sees the private and held notes of their own project.
  expect((await maintainer.ask(line, body, HEADERS)).text).not.toMatch(/projects\/zebra|"zebra"|zebra (task|talk)/i);
});

test('nor do hints, packs, counts and the queue', async () => {
  expect((await contributor.ask('GET /v1/notes/Deploy%20zebr')).text).not.toMatch(/zebra/i);
  expect((await contributor.ask('POST /v1/feedback', { target: pack, verdict: 'useful' })).text).not.toMatch(/zebra/i);
  expect((await contributor.ask('GET /v1/history?diff=1')).status).toBe(403);
  const { text, json } = await maintainer.ask('GET /v1/review');
  expect(text).not.toContain('projects/zebra');
  expect((await contributor.ask('GET /v1/status')).json.review).toBe(json.total);
});

test('attachments follow their notes', async () => {
  const answers = await Promise.all(
    ['shop/cart', 'shop/key', 'zebra/plan'].map((name) => contributor.ask(`GET /v1/attachments/projects/${name}.png`)),
  );
  expect(answers.map(({ status }) => status)).toEqual([200, 404, 404]);
});

const naming = (note) => [
  ...[`notes/${note}`, `notes/${note}?at=HEAD`, `sessions/${note}`, `review/${note}`].map((one) => [`GET /v1/${one}`]),
  ...['links', 'history', 'graph'].map((one) => [`GET /v1/${one}?note=${note}`]),
  [`PATCH /v1/notes/${note}`, { append: 'Changed.' }],
  [`DELETE /v1/notes/${note}`],
  ['POST /v1/notes', { body: 'Replacement.', supersedes: note }],
  ['POST /v1/feedback', { target: note, verdict: 'wrong' }],
  ...['restore', 'move', 'tasks/done', 'review/approve', 'review/reject', 'tools/update', 'tools/forget'].map((one) => [
    `POST /v1/${one}`,
    { note, rev: 'HEAD~1', path: 'projects/shop/Mine.md', append: 'Changed.', confirm: true },
  ]),
];

test.each(IDS)('the note "%s" can be neither read nor written', async (id) => {
  const head = git(server.path, 'rev-parse', 'HEAD');
  const holders = ['secret', 'held'].includes(id) ? [contributor] : [contributor, maintainer];
  for (const { ask } of holders) {
    for (const [line, body] of naming(id)) {
      const { status, text } = await ask(line, body);
      expect([403, 404], line).toContain(status);
      expect(text, line).not.toMatch(/zebra/i);
    }
  }
  expect(git(server.path, 'rev-parse', 'HEAD')).toBe(head);
});

test.each([
  ['POST /v1/notes', { body: 'Planted.', project: 'zebra' }],
  ['POST /v1/tasks', { title: 'Planted', project: 'zebra' }],
  ['POST /v1/tools/remember', { text: 'Planted.', global: true }],
  ['PATCH /v1/notes/Ship', { set: { project: 'zebra' } }],
  ['POST /v1/sync', {}],
])('%s cannot write outside the project', async (line, body) => {
  for (const { ask } of [contributor, maintainer]) expect((await ask(line, body)).status).toBe(403);
});
