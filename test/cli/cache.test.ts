import { chmodSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { cacheFolder } from '../../lib/store/system/places.ts';
import { sheaf } from '../support/cli.ts';
import { folderWith, found, open, vaultWith } from '../support/vaults.ts';

const NOTES = { 'Database.md': 'We chose Postgres for its transactions.' };
const belowFile = () => join(folderWith({ file: '' }), 'file', 'cache');
const temporaryIn = (folder) => ({ TMPDIR: folder, TEMP: folder });
afterEach(() => vi.unstubAllEnvs());

async function expectToWork(env) {
  const { path } = await vaultWith(NOTES);
  const run = (args) => sheaf([...args, '--vault', path], { env });
  expect(await run(['search', 'postgres'])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('Database.md'),
    stderr: expect.stringMatching(/^.*The cache .* cannot be written.*SHEAF_CACHE_DIR.*\n$/),
  });
  const input = JSON.stringify({ session_id: 's', prompt: 'why postgres' });
  // With --resume the hook has no deadline, which a busy machine would miss.
  expect((await run(['hook', 'prompt', '--resume', input])).stdout).toContain('Database.md');
  expect((await run(['doctor', '--json'])).json.problems).toMatchObject([{ kind: 'cache' }]);
}

test('a temporary folder stands in for a cache below a file', async () => {
  const temporary = folderWith();
  await expectToWork({ SHEAF_CACHE_DIR: belowFile(), ...temporaryIn(temporary) });
  expect(readdirSync(temporary)).toEqual([expect.stringMatching(/^sheaf-cache-/)]);
});

test('commands and hooks work with no cache at all', () =>
  expectToWork({ SHEAF_CACHE_DIR: belowFile(), ...temporaryIn(belowFile()) }));

test.skipIf(!process.getuid?.())('a read-only cache that holds something is still the cache', async () => {
  const cache = folderWith({ old: '' });
  chmodSync(cache, 0o555);
  onTestFinished(() => chmodSync(cache, 0o755));
  await expectToWork({ SHEAF_CACHE_DIR: cache });
  vi.stubEnv('SHEAF_CACHE_DIR', cache);
  expect(cacheFolder()).toBe(cache);
});

test('a process that stays up warns once', async () => {
  for (const [name, value] of Object.entries({ SHEAF_CACHE_DIR: belowFile(), ...temporaryIn(belowFile()) }))
    vi.stubEnv(name, value);
  const warnings = [];
  const vault = await open(folderWith(NOTES), { onWarning: (warning) => warnings.push(warning) });
  for (const word of ['postgres', 'transactions']) expect(await found(vault, word)).toEqual(['Database.md']);
  expect(warnings).toHaveLength(1);
});
