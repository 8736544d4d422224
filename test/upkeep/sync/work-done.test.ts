import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { twoMachines } from '../../support/machines.ts';
import { folderWith, git, read, vaultWith, writeFiles } from '../../support/vaults.ts';

afterEach(() => vi.unstubAllEnvs());

/** The git commands that Sheaf itself starts during `work`, each with whether it read the entries of an index. */
async function gitCallsOf(work) {
  const folder = folderWith();
  vi.stubEnv('GIT_TRACE2_EVENT', join(folder, 'trace'));
  await work();
  vi.unstubAllEnvs();
  const events = read(folder, 'trace').trim().split('\n').map(JSON.parse);
  const readers = new Set(events.filter(({ key }) => key === 'read/cache_nr').map(({ sid }) => sid));
  return events
    .filter(({ event, sid }) => event === 'cmd_name' && !sid.includes('/'))
    .map(({ name, sid }) => ({ name, readsIndex: readers.has(sid) }));
}

test('a merging sync compares each pair of trees once, and reads no index for that', async () => {
  const { a, b } = await twoMachines({ 'Mine.md': 'One\n', 'Theirs.md': 'One\n' });
  writeFiles(b.path, { 'Theirs.md': 'Two\n' });
  await b.sync();
  writeFiles(a.path, { 'Mine.md': 'Two\n' });
  const calls = await gitCallsOf(() => a.sync());
  const readsOf = (command) => calls.filter(({ name }) => name === command).map(({ readsIndex }) => readsIndex);
  expect(readsOf('status')).toEqual([true]);
  expect(readsOf('diff-tree')).toEqual([false, false, false]);
  expect(calls.length).toBeLessThanOrEqual(29);
  expect(read(a.path, 'Theirs.md')).toBe('Two\n');
  expect(git(a.path, 'status', '--porcelain')).toBe('');
});

test('the checks for a missing filter and for size share one question about attributes', async () => {
  const vault = await vaultWith({ '.gitattributes': '*.key filter=absent\n', 'Note.md': 'One\n' });
  writeFiles(vault.path, { 'door.key': 'Text\n', 'film.mov': '' });
  truncateSync(join(vault.path, 'film.mov'), 101_000_000);
  const calls = await gitCallsOf(async () => {
    expect((await vault.status()).git.heldBack.map(({ path }) => path)).toEqual(['door.key', 'film.mov']);
  });
  expect(calls.filter(({ name }) => name === 'check-attr')).toHaveLength(1);
});
