import { expect, test } from 'vitest';
import { initVault } from '../../../lib/api/sheaf.ts';
import { twoMachines } from '../../support/machines.ts';
import { folderWith, git, open, read, writeFiles } from '../../support/vaults.ts';

const heldIn = ({ warnings }) => warnings.flatMap((warning) => /in sheaf review as (.*)\.$/.exec(warning)?.[1] ?? []);

/** Merges an empty branch by plain git, and lets `spoil` do to the result what git 2.39 does after certain renames. */
function merge({ path }, from, spoil) {
  git(path, 'switch', '--create', 'side', from);
  git(path, 'commit', '--allow-empty', '--message=Side');
  git(path, 'switch', '-');
  git(path, 'merge', '--no-ff', '--no-commit', 'side');
  spoil();
  git(path, 'commit', '--all', '--message=By hand');
}

test('a note that a pulled merge overwrote is held for review, once, and an edited one is not', async () => {
  const { remote, a, b } = await twoMachines({
    'Pump.md': '---\nid: p1\n---\nThe pump needs oil.\n',
    'Valve.md': 'The valve closes at night.\n',
    'Pipe.md': 'The pipe is long.\n',
  });
  const late = await open((await initVault(folderWith(), { from: remote })).path);
  const files = { 'Pump.md': 'The pump is red.\n', 'Valve.md': 'Buy milk.\n', 'Pipe.md': 'The pipe is very long.\n' };
  merge(a, 'HEAD', () => writeFiles(a.path, files));
  git(a.path, 'push');

  const synced = await b.sync();
  const [pump, valve, ...others] = heldIn(synced);
  expect([others, synced.pushed, synced.unpushed]).toEqual([[], 1, 0]);
  expect(read(b.path, pump)).toMatch(/review: held.*The pump needs oil/s);
  await b.review.approve(valve);
  await b.review.reject(pump);
  expect([read(b.path, 'Valve.md'), read(b.path, valve)]).toEqual(['Buy milk.\n', expect.stringContaining('night')]);

  await b.sync();
  expect(await late.sync()).toMatchObject({ warnings: [], pushed: 0 });
});

test("a note that this machine's own merge dropped from another's name is held, and a removed one is not", async () => {
  const { remote, a } = await twoMachines({
    'Old.md': 'Buy apples.\n',
    'Two.md': 'Buy milk.\n',
    'Gone.md': 'x\n',
  });
  git(a.path, 'mv', 'Old.md', 'New.md');
  git(a.path, 'mv', 'Two.md', 'Old.md');
  git(a.path, 'commit', '--message=Move both');
  merge(a, 'HEAD~', () => git(a.path, 'rm', 'Old.md', 'Gone.md'));
  const held = heldIn(await a.sync());
  expect(held.map((path) => git(remote, 'show', `main:${path}`))).toEqual([expect.stringContaining('Buy milk.')]);
});
