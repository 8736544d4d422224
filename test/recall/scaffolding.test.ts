import { expect, test } from 'vitest';
import { initVault } from '../../lib/api/sheaf.ts';
import { folderWith, found, open, vaultWith, writeFiles } from '../support/vaults.ts';

const NOTES = {
  'notes/Postgres.md': '---\ntype: decision\n---\nWe chose Postgres for the job queue.\n',
  'notes/Certificate.md': '---\ntype: task\n---\nRenew the certificate after its review.\n',
  'notes/Friday.md': '---\ntype: caveat\n---\nNever deploy on a Friday.\n',
};

test.each([undefined, 'library', 'frontend', 'monorepo', 'python'])(
  'real notes come first in a new vault with the template %s',
  async (template) => {
    const { path } = await initVault(folderWith(), { template, project: template && 'shop' });
    const vault = await open(writeFiles(path, NOTES));
    for (const mode of ['keyword', 'auto']) {
      expect(await found(vault, 'decision', { mode })).toEqual(['notes/Postgres.md']);
      expect(await found(vault, 'job queue', { mode })).toEqual(['notes/Postgres.md']);
      expect(await found(vault, 'tasks review', { mode })).toEqual(['notes/Certificate.md']);
      expect(await found(vault, 'caveat', { mode })).toEqual(['notes/Friday.md']);
    }
  },
);

test('templates are counted and listed only when they are asked for', async () => {
  const vault = await vaultWith();
  expect(await vault.status()).toMatchObject({ notes: 1, retired: 0, types: { note: 1, template: 5 } });
  expect((await vault.list()).total).toBe(1);
  expect((await vault.list({ status: 'active' })).total).toBe(1);
  for (const filter of [{ type: 'template' }, { path: 'templates' }, { all: true }])
    expect(await found(vault, 'decision', filter)).toEqual(['templates/decision.md']);
});

test('a heading over a view and words of its own is searched', async () => {
  const vault = await vaultWith({
    'Shelf.md': '## Novels\n\nMine.\n\n![[Books.base]]\n\n## Films\n\n![[Movies.base#Seen]]\n',
  });
  expect(await found(vault, 'novels')).toEqual(['Shelf.md']);
  expect(await found(vault, 'books films movies')).toEqual([]);
});
