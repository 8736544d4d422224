import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sheaf } from '../support/cli.ts';
import { bareRemote } from '../support/machines.ts';
import { folderWith, git, read } from '../support/vaults.ts';

const NOTE = 'notes/Deploy.md';

/** A machine has a home of its own, and its commands find the vault as their default. */
function machine() {
  const home = folderWith({ '.gitconfig': '[user]\nname = Tester\nemail = tester@example.com\n' });
  const env = { HOME: home, USERPROFILE: home, APPDATA: home, LOCALAPPDATA: home };
  const attempt = (...args) => sheaf(args, { cwd: home, env });
  const run = async (...args) => {
    const { code, stdout, stderr } = await attempt(...args);
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
    return stdout;
  };
  return { vault: join(home, 'notes'), attempt, run };
}

test('start a vault, capture, review, search, and settle a clash between two machines', async () => {
  const [a, b, remote] = [machine(), machine(), bareRemote()];
  expect(await a.run('init', a.vault, '--from', remote)).toContain('The remote is empty');
  await a.run('add', 'Release on Monday.', '--title', 'Deploy', '--set', 'review=pending');
  expect(await a.run('review')).toContain(NOTE);
  await a.run('review', 'approve', 'Deploy');
  await a.run('sync');

  expect(await b.run('init', b.vault, '--from', remote)).toContain('Cloned');
  expect(await b.run('search', 'when', 'do', 'we', 'release')).toContain('Release on Monday.');
  await Promise.all([
    a.run('edit', 'Deploy', '--replace', 'Release on Tuesday.').then(() => a.run('sync')),
    b.run('edit', 'Deploy', '--replace', 'Release on Friday.'),
  ]);
  const sides = [read(a.vault, NOTE), read(b.vault, NOTE)];
  expect(await b.run('sync')).toContain(`Conflict in ${NOTE}`);

  // Approving gives the other side byte for byte: the id stays on its line.
  const other = sides.find((text) => text !== read(b.vault, NOTE));
  await b.run('review', 'approve', '--reason', 'conflict');
  await b.run('sync');
  await a.run('sync');
  expect([read(a.vault, NOTE), read(b.vault, NOTE)]).toEqual([other, other]);
  expect(git(a.vault, 'ls-files', 'notes')).toBe(NOTE);
  expect(git(a.vault, 'status', '--porcelain')).toBe('');
});

test('ordinary mistakes are named, and leave no lasting complaint', async () => {
  const { vault, attempt, run } = machine();
  await run('init', vault);
  const mistakes = await Promise.all([
    attempt('sync'),
    attempt('review', 'aprove', 'Home'),
    attempt('config', 'review', 'strct'),
  ]);
  expect(mistakes).toMatchObject([
    { code: 1, stderr: expect.stringContaining('no remote') },
    { code: 2, stderr: expect.stringMatching(/'review aprove'.*approve/s) },
    { code: 2, stderr: expect.stringMatching(/Cannot set review.*"strict"/) },
  ]);
  const [status, doctor] = await Promise.all([run('status'), run('doctor')]);
  expect(status).not.toContain('failed');
  expect(doctor).toContain('All is well.');
});
