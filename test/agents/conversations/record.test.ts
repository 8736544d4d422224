import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { createApp } from '../../../cli/http/app.ts';
import { happeningsOf } from '../../../lib/agents/conversations/trace-happenings.ts';
import { continues, sealOf } from '../../../lib/agents/conversations/trace-seal.ts';
import { Store } from '../../../lib/store/store.ts';
import { cacheFolderOf } from '../../../lib/store/system/places.ts';
import { issueToken } from '../../../lib/store/tokens.ts';
import { NOTES, note } from '../../support/agents.ts';
import { everythingIn, KEY, ran, turns } from '../../support/traces.ts';
import { folderWith, git, open, read, vaultWith } from '../../support/vaults.ts';

const RUN = { id: 'run-1', source: 'langgraph', intent: 'Migrate the orders table' };
const STEPS = [
  ran('npm run migrate', { error: 'toolsaid', duration: 1200 }),
  { name: 'write_file', arguments: { path: 'db/up.sql', content: 'alter table' }, result: 'toolsaid', duration: 30 },
  ran('npm run migrate'),
];
const head = (vault) => git(vault.path, 'rev-parse', 'HEAD');
const forgetCache = (vault) => rmSync(join(cacheFolderOf(vault.path), 'sessions'), { recursive: true });

test('a trace grows, ends and then never changes, with or without the cache', async () => {
  const vault = await vaultWith(NOTES);
  const { record } = vault.session;
  const begun = { ...RUN, steps: STEPS.slice(0, 1) };
  const { path } = await record(begun);
  await expect(record({ ...RUN, steps: STEPS.slice(1) })).rejects.toThrow(/does not begin with .* 1 step/);
  const whole = { ...RUN, steps: STEPS, notes: ['Database'], outcome: 'success' };
  expect(await record(whole)).toMatchObject({ path, existing: true, changed: true, committed: true });
  expect((await vault.session.show('run-1', { full: true })).text.match(/^(?:Failed|Ran):/gm)).toEqual([
    'Failed:',
    'Ran:',
  ]);
  expect((await vault.show(path)).frontmatter).toMatchObject({
    title: RUN.intent,
    type: 'session',
    agent: 'langgraph',
    outcome: 'success',
    duration: 1230,
    used: ['[[Database]]'],
  });
  expect(read(vault.path, path)).toContain('- `npm run migrate`: passed after editing `db/up.sql`');
  expect(everythingIn(vault.path) + everythingIn(cacheFolderOf(vault.path))).not.toContain('toolsaid');

  const ended = head(vault);
  expect(await record(begun)).toMatchObject({ path, changed: false });
  forgetCache(vault);
  expect(await record(whole)).toMatchObject({ path, changed: false });
  for (const change of [{ outcome: 'failure' }, { steps: [...STEPS, ran('make')] }, { outcome: undefined }])
    await expect(record({ ...whole, ...change })).rejects.toMatchObject({ code: 'conflict' });
  expect([head(vault), git(vault.path, 'status', '--porcelain')]).toEqual([ended, '']);

  await vault.remove(path);
  await expect(record(whole)).rejects.toThrow('can no longer be changed');
});

test('a trace without an id is known by its content, and calls at the same time make one note', async () => {
  const vault = await open(folderWith());
  const trace = { turns: turns('Why is it slow?', 'Because the cache is cold.') };
  const results = await Promise.all([trace, trace, { turns: turns('Why is it red?') }].map(vault.session.record));
  expect(results.filter(({ changed }) => changed)).toHaveLength(2);
  expect((await vault.session.list()).sessions).toHaveLength(2);
});

test('a parent is linked, or named by the id that it will have', async () => {
  const vault = await open(folderWith());
  const parentOf = async (id) =>
    (await vault.show((await vault.session.record({ ...RUN, id, parent: 'main' })).path)).frontmatter.parent;
  const early = await parentOf('early');
  const main = await vault.session.record({ ...RUN, id: 'main' });
  expect([early, await parentOf('late')]).toEqual([main.id, `[[${main.path.replace('.md', '')}]]`]);
});

test('secrets and spans are stripped, and talk stays talk', async () => {
  const vault = await open(folderWith(NOTES));
  const talk = `See [[Database]] and [it](Deploying.md) #urgent %% <!-- ${KEY} <private>4711</private>\n---\npinned: true`;
  const steps = [{ name: 'login', arguments: { password: 'Xk9vTq27mLp' }, error: 'no' }];
  const { path, warnings } = await vault.session.record({ intent: talk, turns: turns(talk, talk), steps });
  expect(warnings.join()).toMatch(/Redacted a credential/);
  expect(everythingIn(vault.path) + everythingIn(cacheFolderOf(vault.path))).not.toMatch(/ghp_|4711|Xk9v/);
  expect((await vault.links(path)).outgoing).toEqual([]);
  expect((await vault.session.list()).sessions).toMatchObject([{ tags: [] }]);
  const { frontmatter, body } = await vault.show(path, { as: 'agent' });
  expect(frontmatter.pinned).toBeUndefined();
  expect(body).toContain('## Failed commands');
});

const circular = {};
circular.self = circular;
test.each([
  [{}, 'The trace is empty'],
  [{ messages: [] }, 'Unrecognized key: "messages"'],
  [{ turns: [{ role: 'system', text: 'x' }] }, 'turns.0.role'],
  [{ steps: [{ name: 'x', args: {} }] }, 'steps.0: Unrecognized key: "args"'],
  [{ steps: [{ name: 'x', time: '2999-01-01' }] }, 'steps.0.time: expected a time'],
  [{ steps: [{ name: 'x', result: circular }] }, 'steps.0.result: it holds itself'],
  [{ intent: 'x', outcome: 'won' }, 'outcome'],
  [{ intent: 'x', source: '[[Database]]' }, 'source: expected one line'],
])('bad input is named: %#', async (trace, message) => {
  const vault = await open(folderWith());
  await expect(vault.session.record(trace)).rejects.toMatchObject({
    code: 'usage',
    message: expect.stringContaining(message),
  });
});

const time = fc.option(fc.integer({ min: 1.7e9, max: 1.7e9 + 9 }), { nil: undefined });
const text = fc.constantFrom('one', 'two', 'three');
const traces = fc.record({
  turns: fc.array(fc.record({ role: fc.constantFrom('user', 'assistant'), text, time })),
  steps: fc.array(fc.record({ name: text, arguments: fc.jsonValue({ maxDepth: 1 }), time })),
});

test('every turn and step happens once and in order, and a trace continues each of its beginnings', () => {
  fc.assert(
    fc.property(traces, fc.nat(12), fc.nat(12), (trace, turnCount, stepCount) => {
      const happenings = happeningsOf({ ...trace, intent: 'Begin' });
      const of = (kind, field) => happenings.filter((one) => one.kind === kind).map((one) => one[field]);
      expect(of('turn', 'text')).toEqual(['Begin', ...trace.turns.map((turn) => turn.text)]);
      expect(of('call', 'tool')).toEqual(trace.steps.map((step) => step.name));
      const start = { turns: trace.turns.slice(0, turnCount), steps: trace.steps.slice(0, stepCount) };
      expect(continues(trace, sealOf(start))).toBe(true);
      expect(continues(start, sealOf(trace))).toBe(turnCount >= trace.turns.length && stepCount >= trace.steps.length);
    }),
  );
});

function serverOn(files) {
  const store = new Store(folderWith(files));
  onTestFinished(() => store.close());
  const app = createApp(store, { token: 'owner', stopping: AbortSignal.abort() });
  const clientOf = (token) => async (line, body) => {
    const [method, path] = line.split(' ');
    const headers = { host: 'localhost', authorization: `Bearer ${token}` };
    const response = await app.request(`/v1${path}`, { method, headers, body: body && JSON.stringify(body) });
    return { status: response.status, ...(await response.json()) };
  };
  const issue = (name, role, projects) => clientOf(issueToken(store, { name, role, projects }).token);
  return { root: store.root, owner: clientOf('owner'), issue };
}

test('over HTTP a trace obeys roles and scopes, and goes to review', async () => {
  const { root, owner, issue } = serverOn({ 'sheaf.yaml': 'review: strict\n' });
  const shop = issue('shop', 'contributor', ['shop']);
  expect(await issue('eyes', 'viewer')('POST /sessions', RUN)).toMatchObject({ status: 403 });
  expect(await shop('POST /sessions', { ...RUN, project: 'bank' })).toMatchObject({ status: 403 });
  expect(await shop('POST /sessions', { ...RUN, outcom: 'success' })).toMatchObject({ status: 400 });
  const { status, path } = await shop('POST /sessions', RUN);
  expect(status).toBe(201);
  expect(read(root, path)).toMatch(/project: shop[\s\S]*author: shop\nreview: pending/);
  expect(await shop('POST /sessions', { ...RUN, steps: STEPS })).toMatchObject({ status: 200, changed: true });
  const { properties } = (await owner('GET /openapi.json')).paths['/v1/sessions'].post.requestBody.content[
    'application/json'
  ].schema;
  expect(Object.keys(properties.steps.items.properties)).toEqual(
    'name arguments result error duration time'.split(' '),
  );
});

test('a token reaches no conversation but its own, and none that is hidden from it', async () => {
  const { root, owner, issue } = serverOn({ 'Salary.md': note({ private: true }, 'High.') });
  const vault = await open(root);
  const said = { type: 'user', sessionId: 's1', message: { content: 'A real request' } };
  const [real] = (await vault.session.import({ path: folderWith({ 's1.jsonl': `${JSON.stringify(said)}\n` }) }))
    .sessions;
  const twin = { id: 's1', source: 'claude-code', intent: 'A forged request' };
  const owners = await owner('POST /sessions', twin);
  await vault.edit(owners.path, { set: { private: true } });
  const before = [real, owners].map(({ path }) => read(root, path));

  const ci = issue('ci', 'contributor');
  const own = await ci('POST /sessions', { ...twin, notes: ['Salary', 'Absent'], parent: owners.id });
  expect(own).toMatchObject({ status: 201, existing: false });
  expect(own.warnings).toContain('Left out 2 names that fit no note, or several: "Salary", "Absent".');
  expect(read(root, own.path)).not.toMatch(new RegExp(`Salary|${owners.id}`));
  expect([real, owners].map(({ path }) => read(root, path))).toEqual(before);
  expect(await ci(`PATCH /notes/${own.id}`, { set: { id: owners.id } })).toMatchObject({ status: 403 });

  writeFileSync(join(root, own.path), read(root, own.path).replace('---\n', '---\nprivate: true\n'));
  const refused = await ci('POST /sessions', { ...twin, steps: STEPS });
  expect(refused).toMatchObject({ status: 409, error: { message: 'This trace can no longer be changed.' } });
});

test('diff compares two conversations, here and from their notes alone, and still shows the edits of a path', async () => {
  const vault = await open(folderWith(NOTES));
  const { record, diff } = vault.session;
  const first = await record({ ...RUN, steps: STEPS, notes: ['Database', 'Deploying'], outcome: 'success' });
  const steps = [STEPS[0], ran('make')];
  await record({
    ...RUN,
    id: 'db',
    turns: turns('Try #2', 'No luck.'),
    steps,
    notes: ['Database'],
    outcome: 'failure',
  });
  const expected = {
    first: { path: first.path, outcome: 'success' },
    second: { outcome: 'failure', answer: 'No luck.' },
    requests: { both: [RUN.intent], first: [], second: ['Try #2'] },
    files: { both: [], first: ['db/up.sql'], second: [] },
    failed: { both: ['npm run migrate'], first: [], second: [] },
    notes: { both: ['Database.md'], first: ['Deploying.md'], second: [] },
  };
  const commands = { both: ['npm run migrate'], first: [], second: ['make'] };
  expect((await diff('run-1', { with: 'db' })).comparison).toMatchObject({ ...expected, commands });
  expect((await diff('db', { path: first.id })).comparison.commands.first).toEqual(['make']);
  expect(await diff('run-1', { path: 'db' })).toEqual({ edits: [expect.objectContaining({ file: 'db/up.sql' })] });
  expect(await diff('run-1', { path: 'Database.md' })).toEqual({ edits: [] });
  forgetCache(vault);
  expect((await diff('run-1', { with: 'db' })).comparison).toMatchObject({ ...expected, first: { isFromNote: true } });
  await vault.edit(first.path, { set: { private: true } });
  const agent = await open(vault.path, { agent: true });
  await expect(agent.session.diff('db', { with: first.id })).rejects.toMatchObject({ code: 'not_found' });
});
