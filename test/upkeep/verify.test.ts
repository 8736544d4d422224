import { execFileSync, spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sheaf } from '../support/cli.ts';
import { PORT, twoClones } from '../support/review.ts';
import { folderWith, git, read, vaultWith, writeFiles } from '../support/vaults.ts';

const signingTest = test.skipIf(spawnSync('ssh-keygen', ['-?']).error);

test('a damaged object fails the check', async () => {
  const vault = await vaultWith(PORT);
  expect(await vault.verify()).toMatchObject({ ok: true, signing: false });
  const object = git(vault.path, 'rev-parse', 'HEAD:Port.md');
  const path = `.git/objects/${object.slice(0, 2)}/${object.slice(2)}`;
  rmSync(join(vault.path, path), { force: true });
  writeFiles(vault.path, { [path]: 'damaged' });
  expect(await sheaf(['verify', '--vault', vault.path])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(object),
  });
});

signingTest('an unsigned commit is named, and can be excused', async () => {
  const vault = await vaultWith(PORT);
  expect(await vault.verify({ enableSigning: true })).toMatchObject({ ok: true, signing: true, checked: 1 });
  git(vault.path, 'commit', '--allow-empty', '--no-gpg-sign', '-m', 'Bare');
  const rev = git(vault.path, 'rev-parse', 'HEAD');
  await vault.add({ body: 'Signed.' });
  expect((await vault.verify()).problems).toEqual([{ rev, message: `${rev.slice(0, 7)} "Bare" is not signed` }]);
  expect(await vault.verify({ after: rev })).toMatchObject({ ok: true, checked: 1 });
});

signingTest("another machine's key counts only once it is allowed, and merges are signed", async () => {
  const [first, second] = await twoClones(PORT);
  await first.verify({ enableSigning: true });
  await first.sync();
  await second.sync();
  const keys = folderWith();
  execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', join(keys, 'key')]);
  expect((await second.verify({ enableSigning: true, key: join(keys, 'key') })).ok).toBe(true);
  await second.sync();
  await first.add({ body: 'Meanwhile.' });
  await first.sync();
  const { problems, warnings } = await first.verify();
  expect(problems.map(({ message }) => message)).toEqual([expect.stringContaining('does not allow')]);
  expect(warnings).toEqual([expect.stringContaining('--allow')]);
  expect(await first.verify({ allow: read(keys, 'key.pub') })).toMatchObject({ ok: true, checked: 4, warnings: [] });
});
