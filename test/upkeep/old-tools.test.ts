import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { gitVersion, isAtLeast } from '../../lib/store/git/version.ts';
import { configFolder } from '../../lib/store/system/places.ts';
import { folderWith, read, vaultWith } from '../support/vaults.ts';

const shellTest = test.skipIf(process.platform === 'win32');
afterEach(() => vi.unstubAllEnvs());

function putOnPath(name, script) {
  const folder = folderWith({ [name]: `#!/bin/sh\n${script}\n` });
  chmodSync(join(folder, name), 0o755);
  vi.stubEnv('PATH', `${folder}${delimiter}${process.env.PATH}`);
}

function pretendGit(version) {
  const real = execFileSync('sh', ['-c', 'command -v git'], { encoding: 'utf8' }).trim();
  putOnPath(
    'git',
    `for last; do :; done; if [ "$last" = version ]; then echo "git version ${version}"; else exec "${real}" "$@"; fi`,
  );
}

shellTest.each([
  ['2.39.5 (Apple Git-154)', [2, 39, 5]],
  ['2.45.1.windows.1', [2, 45, 1]],
  ['3.0.0-rc1', [3, 0, 0]],
])('git %s is %j', async (version, numbers) => {
  pretendGit(version);
  expect(await gitVersion()).toEqual(numbers);
});

test('versions compare by number', () => {
  const versions = [[2, 39, 5], [2, 34], [3], [2, 9, 40], [2, 33, 8], [1, 99]];
  expect(versions.map((version) => isAtLeast(version, [2, 34, 0]))).toEqual([true, true, true, false, false, false]);
});

shellTest.each([
  ['2.27.1', [{ severity: 'error', hint: 'Install git 2.28 or later.' }]],
  ['2.28.0', []],
])('doctor on git %s', async (version, problems) => {
  const vault = await vaultWith({ 'n.md': '' });
  pretendGit(version);
  expect((await vault.doctor()).problems).toMatchObject(problems);
});

shellTest.each([
  ['git 2.34', () => pretendGit('2.33.8')],
  ['OpenSSH 8.2', () => putOnPath('ssh-keygen', 'echo "usage: ssh-keygen [-q]" >&2; exit 1')],
])('signing asks for %s, and changes nothing without it', async (wanted, pretend) => {
  const vault = await vaultWith({ 'n.md': '' });
  const config = read(vault.path, '.git/config');
  pretend();
  await expect(vault.verify({ enableSigning: true })).rejects.toMatchObject({ hint: `Install ${wanted} or later.` });
  expect(read(vault.path, '.git/config')).toBe(config);
  const made = [join(configFolder(), 'signing_key'), join(vault.path, '.sheaf/allowed_signers')];
  expect(made.filter(existsSync)).toEqual([]);
});
