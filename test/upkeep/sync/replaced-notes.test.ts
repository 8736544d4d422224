import { expect, test } from 'vitest';
import { initVault } from '../../../lib/api/sheaf.ts';
import { twoMachines } from '../../support/machines.ts';
import { folderWith, git, open, read, writeFiles } from '../../support/vaults.ts';

/** A merge by plain git in which the note comes out with this text, as after the renames that confuse git 2.39. */
function mergeWith({ path }, files) {
  git(path, 'switch', '--create', 'side');
  git(path, 'commit', '--allow-empty', '--message=Side');
  git(path, 'switch', '-');
  git(path, 'merge', '--no-ff', '--no-commit', 'side');
  writeFiles(path, files);
  git(path, 'commit', '--all', '--message=By hand');
  git(path, 'push');
}

test('a note that a plain merge replaced whole is held for review, once, and an edited one is not', async () => {
  const { remote, a, b } = await twoMachines({
    'Pump.md': '---\nid: p1\n---\nThe pump needs oil.\n',
    'Valve.md': 'The valve closes at night.\n',
    'Pipe.md': 'The pipe is long.\n',
  });
  const late = await open((await initVault(folderWith(), { from: remote })).path);
  mergeWith(a, { 'Pump.md': 'The pump is red.\n', 'Valve.md': 'Buy milk.\n', 'Pipe.md': 'The pipe is very long.\n' });

  const { conflicts, pushed, unpushed } = await b.sync();
  expect([conflicts.map(({ path }) => path), pushed, unpushed]).toEqual([['Pump.md', 'Valve.md'], 1, 0]);
  expect(read(b.path, conflicts[0].copy)).toMatch(/review: held.*The pump needs oil/s);
  await b.review.approve(conflicts[1].copy);
  expect(read(b.path, 'Valve.md')).toBe('The valve closes at night.\n');

  await b.sync();
  expect(await late.sync()).toMatchObject({ conflicts: [], pushed: 0 });
});
