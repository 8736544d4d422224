import { copyFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bareRemote, machineFor } from '../../support/machines.ts';
import { git, open, writeFiles } from '../../support/vaults.ts';

test('a sync names a copy that kept its id, and takes no rename for one', async () => {
  const remote = bareRemote();
  const vault = await machineFor(remote, { 'Pump.md': '---\nid: p1\n---\nOne\n', 'Old.md': '---\nid: v1\n---\nTwo\n' });
  copyFileSync(join(vault.path, 'Pump.md'), join(vault.path, 'Another pump.md'));
  renameSync(join(vault.path, 'Old.md'), join(vault.path, 'New.md'));
  expect((await vault.sync()).warnings).toEqual([
    expect.stringMatching(/^Another pump\.md has the same id as Pump\.md\. Remove the id from the copy/),
  ]);
  expect(git(remote, 'show', 'main:Another pump.md')).toContain('One');
});

test('an agent is not told of a private note with that id', async () => {
  const { path } = await machineFor(bareRemote(), { 'Salary.md': '---\nid: s1\nprivate: true\n---\nOne\n' });
  writeFiles(path, { 'Open.md': '---\nid: s1\n---\nTwo\n' });
  expect((await (await open(path, { agent: true })).sync()).warnings).toEqual([]);
});
