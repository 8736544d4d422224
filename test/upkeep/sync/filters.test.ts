import { expect, test } from 'vitest';
import { twoMachines } from '../../support/machines.ts';
import { git, read, vaultWith, writeFiles } from '../../support/vaults.ts';

const RULE = { '.gitattributes': 'Diary.md filter=secret\n' };

function unlock({ path }) {
  git(path, 'config', 'filter.secret.clean', 'gzip -n');
  git(path, 'config', 'filter.secret.smudge', 'gzip -df');
}

const plainFilesWith = ({ path }, word) =>
  git(path, 'ls-files')
    .split('\n')
    .filter((file) => git(path, 'cat-file', 'blob', `HEAD:${file}`).startsWith(word));

test('a note waits while its filter is not set up', async () => {
  const vault = await vaultWith({ '.gitattributes': '*.md filter=git-crypt\n' });
  const { committed, warnings } = await vault.add({ title: 'Pin', body: 'The pin is 4711.' });
  expect(committed).toBe(false);
  expect(warnings.join()).toMatch(/Held back notes\/Pin\.md.*git-crypt unlock/);
});

test('a moved note and a conflict copy keep their filter', async () => {
  const { a } = await twoMachines({ ...RULE, 'Note.md': 'One\n' });
  unlock(a);
  writeFiles(a.path, { 'Diary.md': 'Pin 1\n', 'Diary (conflict 1a2b3c).md': 'Pin 2\n' });
  await a.sync();
  await a.move('Diary.md', 'old/My journal.md');
  expect(plainFilesWith(a, 'Pin')).toEqual([]);
  expect(git(a.path, 'status', '--porcelain')).toBe('');
});

test('a merge stops at a note that the remote has begun to filter, and goes on after the cure', async () => {
  const { a, b } = await twoMachines({ 'Diary.md': 'Pin 1\n\nDoor 1\n' });
  unlock(a);
  writeFiles(a.path, { ...RULE, 'Diary.md': 'Pin 2\n\nDoor 1\n' });
  await a.sync();
  writeFiles(b.path, { 'Diary.md': 'Pin 1\n\nDoor 2\n' });
  await expect(b.sync()).rejects.toThrow('Diary.md, which the remote now stores with filter=secret');
  unlock(b);
  git(b.path, 'checkout', 'origin/main', '--', '.gitattributes');
  expect((await b.sync()).conflicts).toEqual([]);
  expect(read(b.path, 'Diary.md')).toBe('Pin 2\n\nDoor 2\n');
  expect(plainFilesWith(b, 'Pin')).toEqual([]);
});

test('a note that is still encrypted is named, with the cure', async () => {
  const vault = await vaultWith({ 'Diary.md': Buffer.from('\0GITCRYPT\0\x91\x07', 'latin1') });
  expect(JSON.stringify(await vault.doctor())).toMatch(/Diary\.md.*is encrypted.*git-crypt unlock/);
});
