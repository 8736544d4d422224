import fc from 'fast-check';
import { expect, test } from 'vitest';
import { safeName } from '../../lib/store/note/paths.ts';
import { windowsObjection } from '../../lib/upkeep/doctor/check-windows-names.ts';
import { open, vaultWith } from '../support/vaults.ts';

const posixTest = test.skipIf(process.platform === 'win32');
const emptyFiles = (paths) => Object.fromEntries(paths.map((path) => [path, '']));
const findings = async (vault) => (await vault.doctor()).problems.filter(({ kind }) => kind === 'windows_name');
const named = async (vault) => (await findings(vault)).map(({ path }) => path);

posixTest('doctor names what Windows refuses, a folder once, until it is renamed', async () => {
  const refused = ['.obsidian/a:b.css', 'Why Postgres?.md', 'a\tb.md', 'aux.tar.gz'];
  const others = ['etc./a.md', 'etc./b.md', 'old /a.md', 'console.md', 'COM10.md', 'C# 🐘.md', 'ignored?.txt'];
  const vault = await vaultWith({ ...emptyFiles([...refused, ...others]), '.gitignore': '*.txt\n' });
  expect(await named(vault)).toEqual([...refused, 'etc.', 'old ']);
  await vault.move('Why Postgres?.md', 'Why Postgres.md');
  expect(await named(vault)).not.toContain('Why Postgres?.md');
});

posixTest('many names are counted, and an agent hears of no private one', async () => {
  const paths = Array.from({ length: 130 }, (_, at) => `${at}?.png`);
  const vault = await vaultWith({ ...emptyFiles(paths), 'Walrus?.md': '---\nprivate: true\n---\n' });
  expect((await findings(vault)).slice(100)).toMatchObject([{ message: 'Windows refuses 31 more names.' }]);
  expect(await named(await open(vault.path, { agent: true }))).toEqual([]);
});

test('Windows takes every name that Sheaf makes', () => {
  const title = fc.string({ unit: fc.constantFrom('con', 'LPT1', '.', ' ', '?', ':', '\t', 'a', '\\') });
  fc.assert(fc.property(title, (text) => windowsObjection(safeName(text)) === undefined));
});
