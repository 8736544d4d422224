import { spawnSync } from 'node:child_process';
import { existsSync, renameSync, rmSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { initVault } from '../../../lib/api/sheaf.ts';
import { sheaf } from '../../support/cli.ts';
import { exchange, twoMachines } from '../../support/machines.ts';
import { folderWith, git, read, vaultWith, writeFiles } from '../../support/vaults.ts';

const hasLfs = spawnSync('git', ['lfs', 'version']).status === 0;
const TOKEN = `ghp_${'q7Zx3Kp9Lm2Vb8Nc4Rt6Yw1Hs5Dg0Jf3Ua7E'}`;

function writeLarge({ path }, name, bytes) {
  writeFiles(path, { [name]: name });
  truncateSync(join(path, name), bytes);
}

afterEach(() => vi.unstubAllEnvs());

test('both halves of a rename wait when the new name is held back', async () => {
  const { a, b } = await twoMachines({ 'Old.md': 'The deploy runs at night.\n', 'Other.md': 'One\n' });
  renameSync(join(a.path, 'Old.md'), join(a.path, 'New.md'));
  writeFiles(a.path, { 'New.md': `The deploy runs at night.\n${TOKEN}\n`, 'Other.md': 'Two\n' });
  expect((await a.sync()).heldBack.sort()).toEqual(['New.md', 'Old.md']);
  await b.sync();
  expect(read(b.path, 'Old.md')).toBe('The deploy runs at night.\n');
  expect(read(b.path, 'Other.md')).toBe('Two\n');
  expect((await sheaf(['status', '--vault', a.path])).stdout).toMatch(/New\.md.*looks like a credential/);
});

test('a file that hosts refuse is named, and the rest syncs', async () => {
  const { a, b } = await twoMachines();
  writeLarge(a, 'attachments/film.mov', 101_000_000);
  writeFiles(a.path, { 'Note.md': 'Two\n' });
  const { heldBack, warnings } = await a.sync();
  expect(heldBack).toEqual(['attachments/film.mov']);
  expect(warnings.join()).toMatch(/film\.mov: it has 101 MB.*git\.lfsAbove/);
  expect((await a.status()).git.heldBack).toMatchObject([{ path: 'attachments/film.mov' }]);
  await b.sync();
  expect(read(b.path, 'Note.md')).toBe('Two\n');
});

test("a note in a submodule is saved, and left to the submodule's own git", async () => {
  const { a, remote } = await twoMachines();
  const inner = await vaultWith({ 'Inner.md': 'Theirs\n' });
  git(a.path, '-c', 'protocol.file.allow=always', 'submodule', 'add', inner.path, 'team');
  git(a.path, 'commit', '-m', 'Add the team');
  const { committed, warnings } = await a.edit('team/Inner.md', { append: 'Mine' });
  expect(committed).toBe(false);
  expect(warnings.join()).toContain('team is a repository of its own');
  await a.sync();
  expect(git(remote, 'ls-tree', 'main', 'team')).toMatch(/^160000 commit/);
  expect(read(a.path, 'team/Inner.md')).toContain('Mine');
  await expect(a.move('Note.md', 'team/Note.md')).rejects.toThrow('team is a repository of its own');
});

test("a vault that git does not trust gives git's failure and its cure", async () => {
  const vault = await vaultWith({ 'Note.md': 'One\n' });
  const env = { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1' };
  const run = await sheaf(['history', '--vault', vault.path], { env });
  expect(run.code).not.toBe(0);
  expect(run.stderr).toContain(`run: git config --global --add safe.directory ${vault.path}\n`);
  expect((await sheaf(['add', 'Two', '--vault', vault.path], { env })).stderr).toContain('safe.directory');
});

describe('with git.lfsAbove', () => {
  const SETTINGS = { 'sheaf.yaml': 'format: 1\ngit:\n  lfsAbove: 0.1\n', 'Note.md': 'One\n' };

  test.skipIf(!hasLfs)('a large attachment travels by LFS, and a small one by git', async () => {
    const { a, b, remote } = await twoMachines(SETTINGS);
    for (const { path } of [a, b]) git(path, 'remote', 'set-url', 'origin', `file://${remote}`);
    writeLarge(a, 'attachments/big [1].mov', 200_000);
    writeLarge(a, 'attachments/small.mov', 1000);
    await exchange({ a, b });
    expect(git(remote, 'show', 'main:attachments/big [1].mov')).toMatch(/^version .*git-lfs/);
    expect(git(remote, 'cat-file', '-s', 'main:attachments/small.mov')).toBe('1000');
    expect(statSync(join(b.path, 'attachments/big [1].mov')).size).toBe(200_000);
    expect(git(b.path, 'status', '--porcelain')).toBe('');
  });

  test.skipIf(!hasLfs)('content that is missing, here or on the remote, is named by its file', async () => {
    const { a, b, remote } = await twoMachines(SETTINGS);
    for (const { path } of [a, b]) git(path, 'remote', 'set-url', 'origin', `file://${remote}`);
    writeLarge(a, 'big film.mov', 200_000);
    await a.sync({ pullOnly: true });
    for (const gone of ['big film.mov', '.git/lfs/objects']) rmSync(join(a.path, gone), { recursive: true });
    await expect(a.sync()).rejects.toThrow('This machine lacks the content of big film.mov');
    writeLarge(a, 'big film.mov', 200_000);
    await a.sync();

    rmSync(join(remote, 'lfs/objects'), { recursive: true });
    const failure = { message: expect.stringContaining('big film.mov'), hint: expect.stringContaining('push --all') };
    await expect(b.sync()).rejects.toMatchObject(failure);
    await expect(initVault(folderWith(), { from: `file://${remote}` })).rejects.toMatchObject(failure);
    git(a.path, 'lfs', 'push', '--all', 'origin');
    await b.sync();
    expect(statSync(join(b.path, 'big film.mov')).size).toBe(200_000);
  });

  test.skipIf(process.platform === 'win32')('it waits on a machine without git-lfs', async () => {
    const { a, b } = await twoMachines(SETTINGS);
    const tools = writeFiles(join(a.path, '.git', 'tools'), { 'git-lfs': '#!/bin/sh\nexit 1\n' });
    spawnSync('chmod', ['+x', join(tools, 'git-lfs')]);
    vi.stubEnv('PATH', `${tools}:${process.env.PATH}`);
    writeLarge(a, 'big.mov', 200_000);
    expect((await a.sync()).warnings.join()).toMatch(/Held back big\.mov.*Install git-lfs/);
    await b.sync();
    expect(existsSync(join(b.path, 'big.mov'))).toBe(false);
  });
});
