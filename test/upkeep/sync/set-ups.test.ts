import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { headOf, twoMachines } from '../../support/machines.ts';
import { git, open, read, writeFiles } from '../../support/vaults.ts';
import { SET_UPS } from './set-ups/table.ts';

const FILES = {
  'Plan.md': 'The pump is red.\n\nThe valve is shut.\n',
  'Date.md': 'The launch is on Monday.\n',
  'Parts.md': 'The pump has a seal.\nThe pump has a shaft.\nThe pump has a motor.\n',
};
const MERGED_PLAN = 'The pump is blue.\n\nThe valve is open.\n';

const withPlainLineEnds = (text) => text.replaceAll('\r\n', '\n');
const textOf = (vault, path) => withPlainLineEnds(read(vault.path, path));

/** Changes a word by hand, and leaves the line ends as they are. */
function retype(vault, path, word, replacement) {
  writeFiles(vault.path, { [path]: read(vault.path, path).replace(word, replacement) });
}

/** git, and not only Sheaf, says that the remote and both machines have one commit and nothing else. */
async function expectInSync({ a, b, remote, branch }) {
  expect(git(remote, 'for-each-ref', '--format=%(refname)', 'refs/heads')).toBe(`refs/heads/${branch}`);
  for (const vault of [a, b]) {
    expect(headOf(vault)).toBe(git(remote, 'rev-parse', branch));
    expect(git(vault.path, 'status', '--porcelain')).toBe('');
    expect((await vault.status()).git).toMatchObject({
      branch: git(vault.path, 'branch', '--show-current'),
      uncommitted: [],
      hasRemote: true,
      unpushed: 0,
      unpulled: 0,
    });
  }
}

async function expectNoDifference(vault) {
  expect(await vault.diff('HEAD')).toMatchObject({ added: [], removed: [], changed: [], moved: [] });
}

/** Both machines sync what they have. Returns the result of the sync that merged. */
async function exchange(setUp) {
  await setUp.a.sync();
  setUp.beforePull?.();
  const merged = await setUp.b.sync();
  await setUp.a.sync();
  return merged;
}

async function mergeDifferentLinesAndAMove(setUp) {
  const { a, b } = setUp;
  retype(a, 'Plan.md', 'red', 'blue');
  expect((await a.status()).git.uncommitted).toEqual(['Plan.md']);
  expect(await a.move('Parts.md', 'gear/Parts.md')).toMatchObject({ committed: true });
  expect((await a.status()).git).toMatchObject({ unpushed: 1, unpulled: 0 });
  retype(b, 'Plan.md', 'shut', 'open');
  retype(b, 'Parts.md', 'motor', 'turbine');
  expect(await b.add({ title: 'Spare', body: 'The valve has a spare.' })).toMatchObject({ committed: true });
  expect(await exchange(setUp)).toMatchObject({ conflicts: [], edited: 2, heldBack: [] });
  await expectInSync(setUp);
  for (const vault of [a, b]) {
    expect(textOf(vault, 'Plan.md')).toBe(MERGED_PLAN);
    expect(textOf(vault, 'gear/Parts.md')).toBe(FILES['Parts.md'].replace('motor', 'turbine'));
    expect(existsSync(join(vault.path, 'Parts.md'))).toBe(false);
    expect((await vault.show('Spare')).body).toContain('The valve has a spare.');
  }
}

async function holdAndApproveAClash(setUp) {
  const { a, b } = setUp;
  retype(a, 'Date.md', 'Monday', 'Tuesday');
  retype(b, 'Date.md', 'Monday', 'Friday');
  const { conflicts } = await exchange(setUp);
  expect(conflicts).toMatchObject([{ path: 'Date.md', kind: 'clash' }]);
  const { copy } = conflicts[0];
  const heldDay = textOf(a, 'Date.md').includes('Tuesday') ? 'Friday' : 'Tuesday';
  expect(textOf(a, copy)).toContain(`The launch is on ${heldDay}.`);
  expect((await a.review.list()).notes).toMatchObject([{ path: copy, reason: 'conflict' }]);
  await b.review.approve(copy);
  expect(textOf(b, 'Date.md')).toBe(`The launch is on ${heldDay}.\n`);
  expect((await b.review.list()).notes).toEqual([]);
}

async function readAndRestoreThePast({ b }) {
  const earlier = { rev: headOf(b), text: textOf(b, 'Date.md') };
  await b.edit('Date.md', { append: 'The launch may slip.' });
  const edited = { rev: headOf(b), text: textOf(b, 'Date.md') };
  expect(withPlainLineEnds((await b.show('Date.md', { at: earlier.rev })).body)).toBe(earlier.text);
  const [latest] = (await b.history('Date.md', { diff: true, limit: 1 })).commits;
  expect(latest).toMatchObject({ rev: edited.rev, diff: expect.stringContaining('+The launch may slip.') });
  expect(latest.diff).not.toContain('-The launch is');
  expect(await b.restore('Date.md')).toMatchObject({ committed: true });
  expect(textOf(b, 'Date.md')).toBe(earlier.text);
  await b.restore('Date.md', edited.rev);
  expect(textOf(b, 'Date.md')).toBe(edited.text);
}

async function rejectAnAgentsChange({ b }) {
  const agent = await open(b.path, { agent: true, actor: 'bot' });
  const approved = textOf(b, 'gear/Parts.md');
  await agent.edit('gear/Parts.md', { append: 'The pump has wings.' });
  expect((await b.review.list()).notes).toMatchObject([{ path: 'gear/Parts.md', reason: 'changed' }]);
  await b.review.reject('gear/Parts.md');
  expect(textOf(b, 'gear/Parts.md')).toBe(approved);
}

afterEach(() => vi.unstubAllEnvs());

// Each starts git some hundred times. `npm run test:git` runs them all.
const EVERYDAY = /filter/;
const names = Object.keys(SET_UPS).filter((name) => process.env.TEST_ALL_GIT || EVERYDAY.test(name));

test.each(names)('sync and restore work with %s', async (name) => {
  const setUp = await SET_UPS[name](FILES);
  const { a, b } = setUp;
  await expectInSync(setUp);
  expect(textOf(b, 'Plan.md')).toBe(FILES['Plan.md']);
  await expectNoDifference(b);

  await mergeDifferentLinesAndAMove(setUp);
  await holdAndApproveAClash(setUp);
  await readAndRestoreThePast(setUp);
  await rejectAnAgentsChange(setUp);
  await expectNoDifference(b);

  await b.sync();
  await a.sync();
  await expectInSync(setUp);
  expect(textOf(a, 'Date.md')).toBe(textOf(b, 'Date.md'));
  // No step may have needed the trash, which is for text that git does not have.
  expect(existsSync(join(b.path, '.trash'))).toBe(false);
  await setUp.check?.();
});

test('restore goes back to the text that a merge made, not to one of its sides', async () => {
  const { a, b } = await twoMachines(FILES);
  retype(a, 'Plan.md', 'red', 'blue');
  retype(b, 'Plan.md', 'shut', 'open');
  await exchange({ a, b });
  await b.edit('Plan.md', { append: 'The pump leaks.' });
  await b.restore('Plan.md');
  expect(textOf(b, 'Plan.md')).toBe(MERGED_PLAN);
});
