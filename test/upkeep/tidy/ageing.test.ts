import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sheaf } from '../../support/cli.ts';
import { folderWith, found, git, open, read, vaultWith, writeFiles } from '../../support/vaults.ts';
import { daysAgo, note, proposed } from './notes.ts';

const reasons = async (vault, options) => (await vault.tidy(options)).proposals.map(({ reason }) => reason);

test('cited code that has changed or gone makes a note stale, and recall says so', async () => {
  const cwd = folderWith({ 'pool.js': 'a\nsize = 5\n' });
  git(cwd, 'init');
  const vault = await vaultWith({ 'Other.md': 'Nothing.\n' });
  await sheaf(['add', 'The connection pool holds five sockets.', '--cite', 'pool.js:2', '--vault', vault.path], {
    cwd,
  });
  writeFiles(cwd, { 'pool.js': 'moved\na\nsize = 5\n' });
  expect(await reasons(vault, { cwd })).toEqual([]);
  writeFiles(cwd, { 'pool.js': 'a\nsize = 9\n' });
  expect(await reasons(vault, { cwd })).toEqual(['It may be outdated: pool.js has changed.']);
  expect((await vault.context('connection pool sockets', { cwd })).text).toContain('possibly outdated: pool.js has');
  rmSync(join(cwd, 'pool.js'));
  expect(await reasons(vault, { cwd })).toEqual(['It may be outdated: pool.js is gone.']);
});

test('an expired note is stale, and approving archives it', async () => {
  const vault = await vaultWith({
    'Past.md': note({ valid_to: '2020-01-31' }, 'A discount.'),
    'Future.md': note({ valid_to: '2999-01-31' }, 'A lease.'),
  });
  expect(await reasons(vault)).toEqual(['It may be outdated: expired 2020-01-31.']);
  await vault.review.approve((await vault.tidy({ apply: true })).paths);
  expect(read(vault.path, 'Past.md')).toContain('status: archived');
  expect(await proposed(vault)).toEqual([]);
});

test('negative feedback makes a note stale only when it is repeated', async () => {
  const vault = await vaultWith({ 'Tip.md': 'Restart it.\n' });
  await vault.feedback('Tip.md', 'not-useful');
  expect(await proposed(vault)).toEqual([]);
  await vault.feedback('Tip.md', 'not-useful');
  expect(await proposed(vault)).toEqual([['stale', 'Tip.md']]);
});

test('only old, unused, unimportant notes of agents fade', async () => {
  const cases = {
    fades: {},
    finished: { type: 'goal', status: 'done' },
    caveat: { type: 'caveat' },
    pinned: { pinned: true },
    goal: { type: 'goal' },
    task: { type: 'task' },
    important: { importance: 0.9 },
    recent: { created: daysAgo(10) },
    human: { author: undefined },
    linked: {},
    praised: {},
    recalled: {},
  };
  const files = Object.entries(cases).map(([name, properties]) => [
    `${name}.md`,
    note({ id: `id-${name}`, author: 'bot', created: daysAgo(200), ...properties }, name),
  ]);
  const vault = await vaultWith({ ...Object.fromEntries(files), 'Index.md': '[[linked]]\n' });
  await vault.feedback('praised.md', 'useful');
  await vault.context('recalled');
  expect(await proposed(vault, { apply: true })).toEqual([
    ['fading', 'fades.md'],
    ['fading', 'finished.md'],
  ]);
  expect(await proposed(vault)).toEqual([]);
});

test('tidy archives scratch notes of an earlier day, and takes them off the queue', async () => {
  const scratch = (properties) => note({ type: 'scratch', author: 'bot', ...properties }, 'Halfway.');
  const vault = await vaultWith({
    'Old.md': scratch({ created: daysAgo(2), review: 'pending' }),
    'New.md': scratch({ created: daysAgo(0) }),
    'Pinned.md': scratch({ created: daysAgo(2), pinned: true }),
  });
  expect((await vault.tidy({ apply: true })).ended).toEqual(['Old.md']);
  expect(read(vault.path, 'Old.md')).toContain('status: archived');
  expect((await vault.review.list()).notes).toEqual([]);
});

test("the session-end hook archives an agent's scratch notes, and no others", async () => {
  const vault = await vaultWith({ 'Mine.md': note({ type: 'scratch' }, 'Halfway there.') });
  const input = JSON.stringify({ session_id: 'one', cwd: folderWith() });
  await sheaf(['hook', 'prompt', '--vault', vault.path], { input });
  const agent = await open(vault.path, { agent: true, actor: 'claude-code' });
  const { path } = await agent.add({ body: 'Halfway through the rename.', type: 'scratch' });
  expect((await sheaf(['hook', 'session-end', '--vault', vault.path], { input })).code).toBe(0);
  // On a busy machine the hook finishes in the background.
  await expect.poll(() => git(vault.path, 'show', `HEAD:${path}`), { timeout: 20_000 }).toContain('status: archived');
  expect(await found(vault, 'halfway')).toEqual(['Mine.md']);
});
