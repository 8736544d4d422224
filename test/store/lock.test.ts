import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { withLock } from '../../lib/store/write/lock.ts';
import { BINARY, sheaf } from '../support/cli.ts';
import { folderWith, git, vaultWith, writeFiles } from '../support/vaults.ts';

test('12 processes add at once', async () => {
  const { path: cwd } = await vaultWith({ 'a.md': 'a' });
  const results = await Promise.all(
    Array.from({ length: 12 }, (_, n) => sheaf(['add', `Text ${n}`, '--title', 'Same', '--json'], { cwd })),
  );
  expect(results.map(({ json }) => json.committed)).toEqual(Array(12).fill(true));
  expect(git(cwd, 'ls-files', 'notes').split('\n').sort()).toEqual(results.map(({ json }) => json.path).sort());
  expect(git(cwd, 'status', '--porcelain')).toBe('');
});

test('several processes open a cold vault at once', async () => {
  const cwd = folderWith({ 'sheaf.yaml': '', 'a.md': 'zebra' });
  const results = await Promise.all([1, 2, 3, 4].map(() => sheaf(['search', 'zebra', '--json'], { cwd })));
  for (const result of results) expect(result).toMatchObject({ stderr: '', json: { hits: [{ path: 'a.md' }] } });
});

test('a slow holder is waited for', async () => {
  const { path: cwd } = await vaultWith({ 'a.md': 'a' });
  const { adding } = await withLock(join(cwd, '.git/sheaf/lock'), async () => {
    const adding = sheaf(['add', 'One', '--json'], { cwd });
    expect(String(await once(adding.child.stderr, 'data'))).toContain(`Waiting for process ${process.pid}`);
    expect(existsSync(join(cwd, 'notes'))).toBe(false);
    return { adding };
  });
  expect((await adding).json).toMatchObject({ path: 'notes/One.md', committed: true });
});

test.skipIf(process.platform === 'win32')('a holder killed during its commit is taken over', async () => {
  const vault = await vaultWith({ 'a.md': 'a' });
  const hook = join(vault.path, '.git/hooks/pre-commit');
  writeFiles(vault.path, { '.git/hooks/pre-commit': '#!/bin/sh\ntouch .git/index.lock .git/reached\nsleep 60\n' });
  chmodSync(hook, 0o755);
  const holder = spawn(process.execPath, [BINARY, 'add', 'One'], { cwd: vault.path, detached: true, stdio: 'ignore' });
  await expect.poll(() => existsSync(join(vault.path, '.git/reached')), { timeout: 30_000 }).toBe(true);
  process.kill(-holder.pid, 'SIGKILL');
  await once(holder, 'exit');
  rmSync(hook);
  expect(await vault.add({ title: 'Two' })).toMatchObject({ committed: true });
  expect(git(vault.path, 'log', '-2', '--format=%s')).toBe('Add Two\nAdd One');
});
