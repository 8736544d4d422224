import { expect, test } from 'vitest';
import { sheaf } from '../../support/cli.ts';
import { ownerAndAgent, PORT, queue } from '../../support/review.ts';
import { found, git, read } from '../../support/vaults.ts';

const replace = async (vault, supersedes, title, properties = {}) =>
  (await vault.add({ title, body: `The API listens on port ${title}.`, supersedes, properties })).path;
const chain = async (vault, name) => (await vault.history(name)).chain?.map(({ path }) => path);

test('a replacement retires the old note in one commit, and rejecting it revives that', async () => {
  const { owner, agent, dir } = await ownerAndAgent();
  const path = await replace(agent, 'Port', 'B');
  expect(git(dir, 'show', '--name-only', '--format=').split('\n')).toEqual(['Port.md', path]);
  expect([await found(owner, 'api'), await queue(owner)]).toEqual([[path], [['replacement', path]]]);
  await owner.review.reject(path);
  expect(read(dir, 'Port.md')).toBe(PORT['Port.md']);
});

test('a chain closes over a rejected link', async () => {
  const { owner, agent } = await ownerAndAgent();
  const b = await replace(agent, 'Port', 'B');
  const c = await replace(agent, b, 'C');
  for (const name of ['Port', b, c]) expect(await chain(owner, name)).toEqual(['Port.md', b, c]);
  await owner.review.reject(b);
  expect([await chain(owner, c), await found(owner, 'api')]).toEqual([['Port.md', c], [c]]);
  await owner.review.reject(c);
  expect(await found(owner, 'api')).toEqual(['Port.md']);
});

test('rejecting a change does not revive a note that was replaced since', async () => {
  const { owner, agent } = await ownerAndAgent();
  await agent.edit('Port', { append: 'Wrong.' });
  const path = await replace(owner, 'Port', 'B');
  await owner.review.reject('Port');
  expect(await found(owner, 'api')).toEqual([path]);
  expect((await owner.show('Port')).body).not.toContain('Wrong');
});

test('a restored note is true again, and stays so', async () => {
  const { owner, agent } = await ownerAndAgent();
  const path = await replace(owner, 'Port', 'B');
  await owner.restore('Port');
  await agent.edit(path, { append: 'More.' });
  await owner.review.approve(path);
  for (const options of [{}, { asOf: '2999' }])
    expect((await found(owner, 'api', options)).sort()).toEqual(['Port.md', path]);
});

test.each(['retract', 'archive'])('%s hides a note, and restore gives its status back', async (operation) => {
  const text = '---\nstatus: doing\n---\nPaint the fence.\n';
  const { owner, dir } = await ownerAndAgent({ 'Task.md': text });
  await owner[operation]('Task');
  expect([await found(owner, 'fence'), await found(owner, 'fence', { all: true })]).toEqual([[], ['Task.md']]);
  expect(await found(owner, 'fence', { asOf: '2020' })).toEqual(operation === 'archive' ? ['Task.md'] : []);
  await owner.restore('Task');
  expect(read(dir, 'Task.md')).toBe(text);
});

test("pin and unpin; an agent's pin is reviewed", async () => {
  const { owner, agent, dir } = await ownerAndAgent();
  await owner.pin('Port');
  expect((await owner.show('Port')).frontmatter).toEqual({ pinned: true });
  await owner.pin('Port', false);
  expect(read(dir, 'Port.md')).toBe(PORT['Port.md']);
  await agent.pin('Port');
  expect(await queue(owner)).toEqual([['changed', 'Port.md']]);
});

test('as-of answers with what was true then', async () => {
  const { owner } = await ownerAndAgent({ 'A.md': '---\nvalid_from: 2024-01-01\n---\nThe API port.\n' });
  const b = await replace(owner, 'A', 'B', { valid_from: '2025-01-01', valid_to: '2025-06-30' });
  const truth = { 2023: [], '2024-01-01': ['A.md'], '2024-12-31': ['A.md'], '2025-01-01': [b], '2025-07-01': [] };
  for (const [asOf, paths] of Object.entries(truth)) expect(await found(owner, 'api', { asOf }), asOf).toEqual(paths);
});

test('at reads a revision or a date, through moves and removals', async () => {
  const { owner, dir } = await ownerAndAgent();
  const at = git(dir, 'rev-parse', 'HEAD');
  await owner.move('Port', 'Moved.md');
  await owner.edit('Moved.md', { replace: 'Now 9090.' });
  expect([await found(owner, '8080', { at }), await found(owner, '9090', { at })]).toEqual([['Port.md'], []]);
  expect((await owner.show('Moved.md', { at })).body).toBe(PORT['Port.md']);
  expect((await owner.show('Moved.md', { at: '2090-01-01' })).body).toContain('9090');
  await expect(owner.show('Moved.md', { at: '2001-01-01' })).rejects.toMatchObject({ code: 'not_found' });
  await owner.remove('Moved.md');
  expect((await owner.show('Port', { at })).body).toBe(PORT['Port.md']);
});

test('history filters by actor, operation and date', async () => {
  const { owner, agent } = await ownerAndAgent();
  await agent.add({ title: 'B', body: 'Bees.' });
  await agent.edit('Port', { append: 'More.' });
  await owner.pin('B');
  const subjects = async (options) => (await owner.history(undefined, options)).commits.map(({ subject }) => subject);
  expect(await subjects({ actor: 'bot' })).toEqual(['Edit Port', 'Add B']);
  expect(await subjects({ operation: 'add', limit: 1, since: '1d' })).toEqual(['Add B']);
  expect([await subjects({ until: '2001' }), await subjects({ since: '2999' })]).toEqual([[], []]);
});

test('remove previews a query or a source, and says that git keeps the text', async () => {
  const from = (source, text) => `---\nsource: https://example.com/${source}\n---\n${text}\n`;
  const { owner, dir } = await ownerAndAgent({
    'A.md': from('docs', 'Red fox.'),
    'B.md': from('docs/b', 'Red hen.'),
    'C.md': from('docs2', 'Grey fox.'),
  });
  const matches = async (options) => (await owner.removeMatching(options)).notes.map(({ path }) => path);
  expect(await matches({ query: 'red fox' })).toEqual(['A.md']);
  for (const query of ['red unicorn', '???', '-red']) expect(await matches({ query }), query).toEqual([]);
  const args = ['remove', '--source', 'https://example.com/docs', '--vault', dir];
  expect((await sheaf(args)).stdout).toMatch(/Add --yes to remove 2 notes.*history keeps the text/s);
  expect(git(dir, 'ls-files', '?.md')).toBe('A.md\nB.md\nC.md');
  await sheaf([...args, '--yes']);
  expect(git(dir, 'ls-files', '?.md')).toBe('C.md');
});
