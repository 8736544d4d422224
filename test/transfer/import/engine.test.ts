import { cpSync, existsSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { initVault } from '../../../lib/api/sheaf.ts';
import { sheaf } from '../../support/cli.ts';
import { folderWith, git, open, read, vaultWith, writeFiles } from '../../support/vaults.ts';

const commits = (vault) => Number(git(vault.path, 'rev-list', '--count', 'HEAD'));
const page = (top, end) => `${top}\n\nOne\n\nTwo\n\n${end}\n`;
const edit = (vault, path, from, to) => writeFiles(vault.path, { [path]: read(vault.path, path).replace(from, to) });

async function setUp(files = { 'a.md': page('Top', 'End'), 'b.md': 'Bee\n' }) {
  const vault = await vaultWith({ 'Home.md': 'Home\n' });
  const source = folderWith(files);
  const run = (changes = {}, options = {}) => vault.import(writeFiles(source, changes), { folder: 'in', ...options });
  return { vault, source, run };
}

test('a dry run writes nothing, a run commits once, and later runs change only what changed', async () => {
  const { vault, run } = await setUp();
  const before = commits(vault);
  expect(await run({}, { dryRun: true })).toMatchObject({ added: 2 });
  expect(git(vault.path, 'status', '--porcelain')).toBe('');
  expect(await run()).toMatchObject({ added: 2, committed: true });
  expect(await run()).toMatchObject({ added: 0, updated: 0, unchanged: 2 });
  expect(commits(vault)).toBe(before + 1);
  expect(await run({ 'b.md': 'Wasp\n' })).toMatchObject({ updated: 1, unchanged: 1 });
  expect(git(vault.path, 'show', '--name-only', '--format=')).toBe('in/b.md');
});

test('edits are merged over several rounds, also when the source goes back, and in a moved note', async () => {
  const { vault, run } = await setUp();
  await run();
  edit(vault, 'in/a.md', 'Top', 'Mine');
  await vault.move('in/a.md', 'kept/z.md');
  for (const end of ['Second', 'Third', 'End']) {
    expect(await run({ 'a.md': page('Top', end) })).toMatchObject({ added: 0, updated: 1, warnings: [] });
    expect(read(vault.path, 'kept/z.md')).toContain(page('Mine', end));
  }
});

test.each([
  ['approve', 'Theirs'],
  ['reject', 'Mine'],
])('a clash goes to review, and %s ends it', async (verdict, top) => {
  const { vault, run } = await setUp();
  await run();
  edit(vault, 'in/a.md', 'Top', 'Mine');
  expect((await run({ 'a.md': page('Theirs', 'End') })).warnings.join()).toContain('sheaf review');
  expect(read(vault.path, 'in/a.md')).toContain('Mine');
  expect((await vault.review[verdict]({})).paths).toHaveLength(1);
  expect(await run()).toMatchObject({ unchanged: 2 });
  expect(await run({ 'a.md': page('Theirs', 'Later') })).toMatchObject({ updated: 1, warnings: [] });
  expect(read(vault.path, 'in/a.md')).toContain(page(top, 'Later'));
  expect(readdirSync(join(vault.path, 'in'))).toEqual(['a.md', 'b.md']);
});

test('pruning archives what is gone, not what is left out, and a returning source revives', async () => {
  const text = '---\nstatus: draft\n---\nBee\n';
  const { vault, source, run } = await setUp({ 'a.md': 'Ant\n', 'b.md': text });
  await run();
  const original = read(vault.path, 'in/b.md');
  rmSync(join(source, 'b.md'));
  expect(await run()).toMatchObject({ archived: 0 });
  expect(await run({}, { prune: true, exclude: ['a.md'] })).toMatchObject({ archived: 1 });
  expect(read(vault.path, 'in/b.md')).toContain('status: archived');
  expect(await run({ 'b.md': text })).toMatchObject({ updated: 1 });
  expect(read(vault.path, 'in/b.md')).toBe(original);
});

test('odd frontmatter is imported once', async () => {
  const heads = ['source: book', 'source_key: x', 'conflict_of: x', 'a: [', '{"a": 1}', '  a: 1', '- list', ''];
  const { run } = await setUp(Object.fromEntries(heads.map((head, at) => [`${at}.md`, `---\n${head}\n---\nText`])));
  expect(await run()).toMatchObject({ added: heads.length, skipped: [] });
  expect(await run()).toMatchObject({ added: 0, unchanged: heads.length });
});

test('titles and folders stay in the vault, and credentials stay out', async () => {
  const key = `ghp_${'a1B2c3'.repeat(6)}`;
  const parent = folderWith();
  const vault = await open((await initVault(join(parent, 'vault'))).path);
  const names = ['../../../out', '..\\..\\out', '.git/config', 'CON', key];
  const lines = names.map((name) => JSON.stringify({ name, entityType: 'x', observations: [`Token ${key}`] }));
  const source = folderWith({ 'memory.jsonl': lines.join('\n'), 'docs/a.md': `Use ${key}\n` });
  expect(await vault.import(join(source, 'memory.jsonl'), { folder: '../../up' })).toMatchObject({ added: 5 });
  expect((await vault.import(join(source, 'docs'))).warnings).toHaveLength(1);
  expect(readdirSync(parent)).toEqual(['vault']);
  expect(readdirSync(join(vault.path, 'up'))).toHaveLength(5);
  expect(git(vault.path, 'log', '--patch')).not.toContain(key);
});

test('saved sources hold in another checkout, stay in the repository, and fail when incomplete', async () => {
  const top = folderWith({ 'docs/a.md': 'Ant\n', 'chats/conversations.json': '[]' });
  git(top, 'init');
  const { path } = await initVault(join(top, 'notes'));
  const run = (...args) => sheaf(['import', ...args, '--vault', path], { cwd: top });
  expect(await run('docs', '--save')).toMatchObject({ code: 0, stdout: '1 added to imports/docs.\n' });
  expect((await run(folderWith(), '--save')).stderr).toContain('outside');
  const copy = folderWith();
  cpSync(top, copy, { recursive: true });
  const other = await open(join(copy, 'notes'));
  expect(await other.importSaved()).toMatchObject({ added: 0, unchanged: 1 });
  symlinkSync(folderWith({ 'b.md': 'Bee\n' }), join(copy, 'link'), 'junction');
  for (const source of ['../..', '../link', '../.git']) {
    await other.config({ sources: [{ source }] });
    await expect(other.importSaved()).rejects.toMatchObject({ code: 'forbidden' });
  }
  expect(await run('chats', '--save')).toMatchObject({ code: 0 });
  writeFiles(top, { 'chats/conversations.json': '[{"uuid":' });
  expect(await run('--saved')).toMatchObject({ code: 1, stdout: expect.stringContaining('incomplete') });
});

test('--watch follows a folder', async () => {
  const { vault, source } = await setUp();
  const running = sheaf(['import', source, '--watch', '--folder', 'in', '--vault', vault.path]);
  onTestFinished(() => void running.child.kill());
  await vi.waitFor(() => read(vault.path, 'in/b.md'), 30_000);
  writeFiles(source, { 'c.md': 'Cat\n' });
  await vi.waitFor(() => expect(git(vault.path, 'ls-tree', '-r', 'HEAD')).toContain('in/c.md'), 30_000);
  running.child.kill();
  await running;
});

test('a killed import can be run again', async () => {
  const files = Object.fromEntries(Array.from({ length: 500 }, (_, at) => [`${at}.md`, `Note ${at}\n`]));
  const { vault, source, run } = await setUp(files);
  const running = sheaf(['import', source, '--folder', 'in', '--vault', vault.path]);
  await vi.waitUntil(() => existsSync(join(vault.path, 'in')), { timeout: 30_000, interval: 1 });
  running.child.kill('SIGKILL');
  await running;
  await run();
  expect(readdirSync(join(vault.path, 'in')).sort()).toEqual(Object.keys(files).sort());
  expect(git(vault.path, 'status', '--porcelain')).toBe('');
});
