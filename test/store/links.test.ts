import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { initVault } from '../../lib/api/sheaf.ts';
import { folderWith, found, git, open, read } from '../support/vaults.ts';

async function committed(files) {
  const { path: folder } = await initVault(folderWith(files));
  return { folder, vault: await open(folder) };
}

test.each([
  ['`[[My Note]]`\n\n> [!info]\n\n```\n[[My Note]]\n```', []],
  ['[[my note#part]]', ['a/My Note.md']],
  ['[[Nickname]]', ['a/My Note.md']],
  ['| [[My Note\\|b]] |', ['a/My Note.md']],
  ['[t](My%20Note.md)', ['a/My Note.md']],
  ['[t](<a/My Note.md#part>)', ['a/My Note.md']],
  ['---\nup: "[[My Note]]"\n---\n', ['a/My Note.md']],
  ['[[My Notes]] [[My_Note]] [[b/My Note]]', [null, null, null]],
])('%j links to %j', async (text, paths) => {
  const vault = await open(folderWith({ 'n.md': text, 'a/My Note.md': '---\naliases: Nickname\n---\n' }));
  expect((await vault.links('n.md')).outgoing.map(({ path }) => path)).toEqual(paths);
});

test('links follow a move, in one commit', async () => {
  const { folder, vault } = await committed({
    'a/Old.md': '[p](Peer.md) ![i](../i.png) [[Peer]]\n',
    'a/Peer.md': "---\nup: '[[Old]]'\n---\n[[Old#h|x]] [o](Old.md#h) [[a/Old]] `[[Old]]`\n",
    'i.png': '',
  });
  const before = git(folder, 'rev-parse', 'HEAD');
  await vault.move('Old', "b/c/It's new.md");
  expect(read(folder, "b/c/It's new.md")).toBe('[p](../../a/Peer.md) ![i](../../i.png) [[Peer]]\n');
  expect(read(folder, 'a/Peer.md')).toBe(
    "---\nup: '[[It''s new]]'\n---\n[[It's new#h|x]] [o](../b/c/It's%20new.md#h) [[b/c/It's new]] `[[Old]]`\n",
  );
  expect([git(folder, 'rev-parse', 'HEAD~'), git(folder, 'status', '--porcelain')]).toEqual([before, '']);
});

test('a move neither captures links, overwrites, nor leaves the vault', async () => {
  const folder = folderWith({ 'n.md': '[[X]]', 'a/X.md': '', 'Y.md': '' });
  const vault = await open(folder);
  for (const to of ['N.md', '../out.md', 'CON.md']) await expect(vault.move('Y', to)).rejects.toThrow();
  await vault.move('Y', 'X.md');
  expect(read(folder, 'n.md')).toBe('[[a/X]]');
});

test('odd names are indexed and committed as they are', async () => {
  const names = ['🐘.md', '[.md', '测试.md', 'my_file.md', 'my file.md'];
  const { folder, vault } = await committed(Object.fromEntries(names.map((name) => [name, 'text\n'])));
  for (const name of names) {
    await vault.edit(name, { append: 'walrus' });
    expect(git(folder, 'show', '--name-only', '--format=')).toBe(name);
  }
  expect((await found(vault, 'walrus')).sort()).toEqual(names.sort());
});

test('a symlink that leaves the vault is not followed', async () => {
  const folder = folderWith({ 'n.md': '' });
  symlinkSync(folderWith({ 'out.md': 'walrus' }), join(folder, 'link'), 'junction');
  const vault = await open(folder);
  expect(await found(vault, 'walrus')).toEqual([]);
  await expect(vault.move('n.md', 'link/n.md')).rejects.toThrow();
});
