import { chmodSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { git, read, vaultWith, writeFiles } from '../../support/vaults.ts';

afterEach(() => vi.unstubAllEnvs());

test('other staged and dirty files stay as they are', async () => {
  const vault = await vaultWith({ 'a.md': 'a', 'b.md': 'b' });
  writeFiles(vault.path, { 'a.md': 'staged', 'new.md': 'new' });
  git(vault.path, 'add', 'a.md');
  writeFiles(vault.path, { 'a.md': 'and dirty' });
  const before = git(vault.path, 'status', '--porcelain=2');
  await vault.add({ title: 'One' });
  expect(git(vault.path, 'show', '--name-only', '--format=')).toBe('notes/One.md');
  expect(await vault.move('b', 'c')).toMatchObject({ committed: true });
  expect(await vault.remove('c')).toMatchObject({ committed: true });
  expect(git(vault.path, 'status', '--porcelain=2')).toBe(before);
});

test('without an identity it commits, and says how to set one', async () => {
  const vault = await vaultWith({ 'a.md': 'a' });
  writeFiles(vault.path, { '.git/bare': '[user]\nuseConfigOnly = true\n' });
  vi.stubEnv('GIT_CONFIG_GLOBAL', join(vault.path, '.git/bare'));
  expect(await vault.add({ title: 'One' })).toMatchObject({
    committed: true,
    warnings: [expect.stringContaining('user.email')],
  });
});

const OBSTACLES = {
  'failing signing': {
    cure: /commit\.gpgsign false/,
    raise(path) {
      git(path, 'config', 'commit.gpgsign', 'true');
      git(path, 'config', 'gpg.program', 'false');
    },
    clear: (path) => git(path, 'config', 'commit.gpgsign', 'false'),
  },
  'a failing hook': {
    cure: /not today.*hooks\/pre-commit/,
    raise(path) {
      writeFiles(path, { '.git/hooks/pre-commit': '#!/bin/sh\necho not today\nexit 1\n' });
      chmodSync(join(path, '.git/hooks/pre-commit'), 0o755);
    },
    clear: (path) => rmSync(join(path, '.git/hooks/pre-commit')),
  },
  'a stale index.lock': {
    cure: /index\.lock.*delete/,
    raise: (path) => writeFiles(path, { '.git/index.lock': '' }),
    clear: (path) => rmSync(join(path, '.git/index.lock')),
  },
};

test.each(Object.entries(OBSTACLES))(
  '%s leaves the note on disk, to be committed later',
  async (_, { cure, raise, clear }) => {
    const vault = await vaultWith({ 'a.md': 'a' });
    raise(vault.path);
    expect(await vault.add({ title: 'One', body: 'Safe.' })).toMatchObject({
      committed: false,
      warnings: [expect.stringMatching(cure)],
    });
    expect(read(vault.path, 'notes/One.md')).toContain('Safe.');
    clear(vault.path);
    expect(await vault.edit('One', { append: 'More.' })).toMatchObject({ committed: true, warnings: [] });
    expect(git(vault.path, 'log', '-2', '--format=%s')).toBe('Edit One\nAdd One');
    expect(git(vault.path, 'status', '--porcelain')).toBe('');
  },
);

test('doctor --fix makes up a failed commit', async () => {
  const vault = await vaultWith({ 'a.md': 'a' });
  const { raise, clear } = OBSTACLES['a failing hook'];
  raise(vault.path);
  await vault.add({ title: 'One' });
  expect((await vault.doctor({ fix: true })).fixed).toEqual([]);
  clear(vault.path);
  expect(await vault.doctor({ fix: true })).toMatchObject({ problems: [], fixed: [{ kind: 'git' }] });
  expect(git(vault.path, 'log', '-1', '--format=%s')).toBe('Add One');
});

test('odd names are committed as they are', async () => {
  const names = ['🐘.md', '[.md', '测试.md', 'my_file.md', 'my file.md', '-n.md'];
  const vault = await vaultWith(Object.fromEntries(names.map((name) => [name, name])));
  writeFiles(vault.path, { 'other.txt': '' });
  git(vault.path, 'add', 'other.txt');
  for (const name of names) {
    await vault.edit(name, { replace: 'new' });
    expect(git(vault.path, 'show', '--name-only', '--format=')).toBe(name);
  }
});

test("commits whichever of git's variables the user has set", async () => {
  const names = 'EDITOR VISUAL PAGER GIT_EDITOR GIT_PAGER GIT_SSH_COMMAND GIT_ASKPASS SSH_ASKPASS GIT_DIR';
  for (const name of names.split(' ')) vi.stubEnv(name, 'false');
  const vault = await vaultWith();
  expect((await vault.history()).commits).toMatchObject([{ subject: 'Start a vault' }]);
});
