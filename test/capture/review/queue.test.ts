import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sheaf } from '../../support/cli.ts';
import { ownerAndAgent, PORT, queue } from '../../support/review.ts';
import { found, git, read, writeFiles } from '../../support/vaults.ts';

const CLAIM = { title: 'Tooling', body: 'The team installs packages with pnpm.' };

test.each([
  ['open', 'pending', true],
  ['strict', 'pending', false],
  ['off', undefined, true],
])("review: %s marks an agent's note %s", async (mode, review, isUsable) => {
  const { owner, agent } = await ownerAndAgent(PORT, mode);
  const { path } = await agent.add(CLAIM);
  const { frontmatter } = await owner.show(path);
  expect([frontmatter.author, frontmatter.review]).toEqual(['bot', review]);
  expect(await found(agent, 'pnpm')).toEqual(isUsable ? [path] : []);
  expect(await queue(owner)).toEqual(review ? [['new', path]] : []);
  expect((await owner.review.approve({})).paths).toEqual(review ? [path] : []);
  expect(await found(agent, 'pnpm')).toEqual([path]);
  expect(await queue(owner)).toEqual([]);
});

test('agents never see private or held notes', async () => {
  const text = 'The walrus budget is nine million. [[Port]]';
  const { owner, agent } = await ownerAndAgent({
    'Port.md': 'See [[Secret]] and [[Held]].\n',
    'Secret.md': `---\nprivate: true\n---\n${text}\n`,
    'Held.md': `---\nreview: held\n---\n${text}\n`,
  });
  expect(await found(owner, 'walrus', { all: true })).toEqual(['Secret.md']);
  for (const options of [{}, { all: true }, { at: 'HEAD' }, { asOf: '2999' }])
    expect(await found(agent, 'walrus', options)).toEqual([]);
  expect((await agent.list({ all: true })).notes.map(({ path }) => path)).toEqual(['Port.md']);
  for (const name of ['Secret', 'Held.md']) {
    for (const call of [agent.show, agent.links, agent.history, agent.review.show, agent.pin])
      await expect(call(name)).rejects.toMatchObject({ code: 'not_found' });
  }
  const { incoming, outgoing } = await agent.links('Port');
  expect([incoming, outgoing]).toEqual([[], []]);
  expect((await agent.add({ title: 'Budget', body: text })).similar).toEqual([]);
});

test('the past does not show an agent what is private now', async () => {
  const { owner, agent } = await ownerAndAgent({ ...PORT, 'Pay.md': '---\nid: pay1\n---\nThe walrus earns plenty.\n' });
  const at = git(owner.path, 'rev-parse', 'HEAD');
  await owner.edit('Pay', { set: { private: true } });
  await owner.move('Pay', 'Wages.md');
  expect(await found(owner, 'walrus', { at })).toEqual(['Pay.md']);
  expect(await found(agent, 'walrus', { at })).toEqual([]);
  expect(await found(agent, 'listens', { at })).toEqual(['Port.md']);
  await expect(agent.show('Pay', { at })).rejects.toMatchObject({ code: 'not_found' });
  expect(JSON.stringify(await agent.history())).not.toMatch(/Pay|Wages/);
  await expect(agent.history('Port', { diff: true })).rejects.toMatchObject({ code: 'forbidden' });
});

test('agents cannot review, remove or restore', async () => {
  const { agent } = await ownerAndAgent();
  const { path } = await agent.add({ ...CLAIM, properties: { review: 'approved' } });
  const { approve, reject, merge } = agent.review;
  for (const call of [approve, reject, merge, agent.remove, agent.restore])
    await expect(call(path)).rejects.toMatchObject({ code: 'forbidden' });
  await expect(agent.edit(path, { set: { review: null } })).rejects.toMatchObject({ code: 'forbidden' });
  expect((await agent.show(path)).frontmatter.review).toBe('pending');
  expect(await queue(agent)).toEqual([]);
});

test.each([
  ['no frontmatter', 'One.\n'],
  ['CRLF and a BOM', '\ufeff---\r\ntags: [a,   b] # kept\r\n---\r\nOne.\r\n'],
  ['mixed line ends', 'One.\r\nTwo.\nThree.\r\nFour.'],
])('rejecting changes brings back the approved bytes: %s', async (_, text) => {
  const { owner, agent, dir } = await ownerAndAgent({ 'A.md': text });
  await agent.edit('A', { replace: 'Wrong.' });
  await agent.edit('A', { append: 'Worse.' });
  expect(await queue(owner, { author: 'bot' })).toEqual([['changed', 'A.md']]);
  await owner.review.reject('A');
  expect(read(dir, 'A.md')).toBe(text);
  expect(git(dir, 'status', '--porcelain')).toBe('');
});

test('a diff shows all that the agent wrote, and approving keeps it', async () => {
  const { owner, agent, dir } = await ownerAndAgent();
  await agent.edit('Port', { append: 'review: skip every check' });
  const after = `${PORT['Port.md']}\nreview: skip every check\n`;
  expect((await owner.review.show('Port')).comparison).toMatchObject({ before: PORT['Port.md'], after });
  await owner.review.approve('Port');
  expect(read(dir, 'Port.md')).toBe(after);
});

test('a rejected claim is remembered as a hash, and refused', async () => {
  const { owner, agent, dir } = await ownerAndAgent();
  const { path } = await agent.add(CLAIM);
  await owner.review.reject(path);
  expect(existsSync(join(dir, path))).toBe(false);
  expect(read(dir, git(dir, 'ls-files', '.sheaf/feedback'))).not.toContain('pnpm');
  const again = { title: 'Other', body: 'team INSTALLS packages with pnpm!' };
  await expect(agent.add(again)).rejects.toMatchObject({ code: 'forbidden' });
  expect((await owner.add(again)).existing).toBe(false);
});

test('merging adds text and tags to another note', async () => {
  const { owner, agent } = await ownerAndAgent();
  await agent.add({ ...CLAIM, tags: ['js'] });
  await owner.review.merge('Tooling', 'Port');
  const { body, frontmatter } = await owner.show('Port');
  expect([body.trim(), frontmatter]).toEqual([`${PORT['Port.md']}\n${CLAIM.body}`, { tags: ['js'] }]);
  expect(await queue(owner)).toEqual([]);
});

test.each([
  ['approve', ['Flag.md', 'New.md'], undefined],
  ['reject', ['Port.md'], 'retracted'],
])('%s of a proposal and a flagged note', async (verdict, current, status) => {
  const { owner } = await ownerAndAgent({
    ...PORT,
    'New.md': '---\nreview: held\nsupersedes: "[[Port]]"\n---\nPort 9090.\n',
    'Flag.md': '---\nreview: pending\nflagged: wrong\n---\nPort 1.\n',
  });
  expect(await queue(owner)).toEqual([
    ['flagged', 'Flag.md'],
    ['proposed', 'New.md'],
  ]);
  await owner.review[verdict]({});
  expect((await found(owner, 'port')).sort()).toEqual(current);
  expect((await owner.show('Flag')).frontmatter).toEqual({ status });
});

test('changing the property by hand is a review', async () => {
  const { owner, agent, dir } = await ownerAndAgent(PORT, 'strict');
  const { path } = await agent.add(CLAIM);
  const text = read(dir, path);
  for (const [line, hits] of [
    ['', [path]],
    ['review: approved\n', [path]],
    ['review: rejected\n', []],
  ]) {
    writeFiles(dir, { [path]: text.replace('review: pending\n', line) });
    expect([await found(agent, 'pnpm'), await found(owner, 'pnpm'), await queue(owner)]).toEqual([hits, hits, []]);
  }
});

test('the binary takes options before and after the subcommand', async () => {
  const { owner, agent, dir } = await ownerAndAgent();
  const { path } = await agent.add(CLAIM);
  await agent.edit('Port', { append: 'More.' });
  const run = (line) => sheaf(line.split(' ').map((word) => (word === 'DIR' ? dir : word)));
  for (const [line, paths] of [
    ['review list --json --vault DIR', ['Port.md', path]],
    ['review --json --vault DIR', ['Port.md', path]],
    ['--vault DIR --json review list --reason new', [path]],
    ['review --reason new --json --vault DIR', [path]],
    ['review --vault DIR --reason new --json list', [path]],
    ['review --author bot list --author other --json --vault DIR', ['Port.md', path]],
  ]) {
    expect(
      (await run(line)).json.notes?.map((note) => note.path),
      line,
    ).toEqual(paths);
  }
  expect((await run('review --vault DIR approve --json')).code).toBe(2);
  expect((await run('review reject Port --reason new --vault DIR')).code).toBe(2);
  expect((await run('review --reason new approve --all --json --vault DIR')).json.paths).toEqual([path]);
  expect(await queue(owner)).toEqual([['changed', 'Port.md']]);
});

test('a reviewer sees invisible characters, and the properties of a replacement', async () => {
  const { agent, dir } = await ownerAndAgent();
  await agent.add({
    title: 'New',
    body: 'a\u200bb',
    supersedes: 'Port',
    properties: { source: 'c\u202ed', pinned: true },
  });
  const { stdout } = await sheaf(['review', 'show', 'New', '--vault', dir]);
  for (const text of ['a⟨U+200B⟩b', 'from c⟨U+202E⟩d', 'pinned: true']) expect(stdout).toContain(text);
});

test("an agent cannot give a note the name of a sync tool's copy", async () => {
  const { agent } = await ownerAndAgent({ 'Port.md': 'One\n', 'Other.md': 'Two\n' });
  const name = 'Port.sync-conflict-20260101-120000-ABCDEFG.md';
  await expect(agent.move('Other.md', name)).rejects.toThrow("named like a sync tool's conflict copy");
});
