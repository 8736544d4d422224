import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bareRemote, exchange, headOf, machineFor, twoMachines } from '../../support/machines.ts';
import { git, read, vaultWith, writeFiles } from '../../support/vaults.ts';

const branchesOf = (remote) => git(remote, 'for-each-ref', '--format=%(refname:short)', 'refs/heads');

function withHook(remote, name, script) {
  writeFiles(remote, { [`hooks/${name}`]: `#!/bin/sh\n${script}\n` });
  chmodSync(join(remote, 'hooks', name), 0o755);
}

test("notes go to the branch's own upstream, which stays as it is", async () => {
  const [github, elsewhere] = [bareRemote(), bareRemote()];
  const vault = await machineFor(elsewhere, { 'Note.md': 'One\n' });
  git(vault.path, 'remote', 'add', 'github', github);
  git(vault.path, 'push', '--set-upstream', 'github', 'HEAD:notes');
  await vault.add({ body: 'The pump is red.' });
  expect(await vault.sync()).toMatchObject({ pushed: 1, unpushed: 0 });
  expect(git(github, 'rev-parse', 'notes')).toBe(headOf(vault));
  expect(branchesOf(elsewhere)).toBe('');
  expect(git(vault.path, 'rev-parse', '--abbrev-ref', '@{upstream}')).toBe('github/notes');
  expect((await vault.status()).git.upstream).toBe('github/notes');
});

test("a new vault joins the remote's default branch", async () => {
  const remote = bareRemote();
  git(remote, 'symbolic-ref', 'HEAD', 'refs/heads/trunk');
  const a = await machineFor(remote, { 'A.md': 'From A\n' });
  git(a.path, 'push', '--set-upstream', 'origin', 'HEAD:trunk', 'HEAD:other');
  git(a.path, 'branch', '--set-upstream-to', 'origin/trunk');
  const b = await machineFor(remote, { 'B.md': 'From B\n' });
  await exchange({ a, b });
  expect(branchesOf(remote)).toBe('other\ntrunk');
  expect(read(a.path, 'B.md')).toBe('From B\n');
});

test('a history that was made shallow is deepened, and not taken for a rewrite', async () => {
  const { a, b, remote } = await twoMachines();
  for (const text of ['Two', 'Three']) await a.edit('Note.md', { append: text });
  await a.sync();
  await b.add({ title: 'Mine', body: 'The pump is red.' });
  git(b.path, 'remote', 'set-url', 'origin', `file://${remote}`);
  git(b.path, 'fetch', '--depth', '1');
  expect((await exchange({ a, b })).conflicts).toEqual([]);
  expect(read(b.path, 'Note.md')).toContain('Three');
  expect(headOf(a)).toBe(headOf(b));
});

test('commits that were not pushed are counted', async () => {
  const { a } = await twoMachines();
  await a.edit('Note.md', { append: 'Two' });
  expect(await a.sync({ pullOnly: true })).toMatchObject({ pushed: 0, unpushed: 1 });
});

test('a push that went somewhere else is no success', async () => {
  const { a } = await twoMachines();
  git(a.path, 'config', 'remote.origin.pushurl', bareRemote());
  await a.edit('Note.md', { append: 'Two' });
  for (const _ of ['first', 'again'])
    await expect(a.sync()).rejects.toThrow('git pushed, but origin does not show the commit');
  expect((await a.status()).git.unpushed).toBe(1);
});

test.skipIf(process.platform === 'win32')("a refusal keeps the host's reason", async () => {
  const { a, remote } = await twoMachines();
  const reason = 'File film.mov is 101.00 MB; this exceeds the file size limit of 100.00 MB';
  withHook(remote, 'pre-receive', `echo 'error: Trace: 1f'; echo 'error: See the manual'; echo '${reason}'; exit 1`);
  await a.edit('Note.md', { append: 'Two' });
  const error = await a.sync().catch((failure) => failure);
  expect(error.message).toContain(reason);
  expect(error.hint).toContain('git lfs migrate');
});

test('a write on a detached head says how to keep it', async () => {
  const vault = await vaultWith({ 'Note.md': 'One\n' });
  git(vault.path, 'checkout', '--detach');
  expect((await vault.add({ body: 'The pump is red.' })).warnings.join()).toMatch(/no branch.*git (?:switch|branch)/s);
});
