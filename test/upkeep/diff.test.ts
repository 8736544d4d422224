import { expect, test } from 'vitest';
import { sheaf } from '../support/cli.ts';
import { folderWith, git, vaultWith } from '../support/vaults.ts';
import { note } from './tidy/notes.ts';

test('between revisions', async () => {
  const vault = await vaultWith({ 'Gone.md': 'One\n', 'Moves.md': 'Two\n' });
  const start = git(vault.path, 'rev-parse', 'HEAD');
  await vault.remove('Gone.md');
  await vault.move('Moves.md', 'old/Moves.md');
  const { path } = await vault.add({ title: 'Kayak', body: 'Three' });
  const expected = {
    added: [path],
    removed: ['Gone.md'],
    changed: [],
    moved: [{ from: 'Moves.md', to: 'old/Moves.md' }],
    topics: [
      { name: 'gone', before: 1, after: 0 },
      { name: 'kayak', before: 0, after: 1 },
    ],
  };
  expect(await vault.diff(start)).toEqual(expected);
  expect(await vault.diff(start, 'HEAD')).toEqual(expected);
  expect((await sheaf(['diff', 'HEAD', '--vault', vault.path])).stdout).toBe('No note differs.\n');
  await expect(vault.diff('no-such-revision')).rejects.toThrow('no-such-revision');
});

test('between vaults, where a note both moved and changed', async () => {
  const vault = await vaultWith({ 'Boats.md': note({ id: 'one' }, 'Old'), 'Edited.md': 'Old\n' });
  const other = folderWith({ 'Boat.md': note({ id: 'one' }, 'New'), 'Edited.md': 'New\n' });
  expect(await vault.diff(vault.path, other)).toEqual({
    added: [],
    removed: [],
    changed: ['Boat.md', 'Edited.md'],
    moved: [{ from: 'Boats.md', to: 'Boat.md' }],
    topics: [],
  });
});
