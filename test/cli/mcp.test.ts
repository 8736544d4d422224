import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { countTokens } from 'gpt-tokenizer';
import { expect, test } from 'vitest';
import { NOTES, note, repository, vaultAt } from '../support/agents.ts';
import { sheaf } from '../support/cli.ts';
import { connect } from '../support/mcp.ts';
import { folderWith, found, git, read, writeFiles } from '../support/vaults.ts';

const namesOf = (tools) => tools.map(({ name }) => name).filter((name) => name !== 'sessions');
const READERS = ['search', 'recall', 'read', 'status', 'graph', 'read_file'];

test.each([true, false])('a client searches, remembers and reads resources (old handshake: %s)', async (old) => {
  const { root } = await vaultAt({
    ...NOTES,
    'a b/C# ü.md': 'Odd name.',
    'Diary.md': note({ private: true }, 'Mine.'),
  });
  const { client, call } = await connect(root, { old });
  expect((await call('search', { query: 'postgres' })).data.hits).toMatchObject([{ path: 'Database.md' }]);
  expect((await call('recall', { query: 'rollback' })).text).toContain('> Deploy with the blue-green');
  const { data } = await call('remember', { text: 'The cache is Redis.', title: 'Cache', type: 'fact', tags: ['ops'] });
  expect(read(root, data.path)).toMatch(/author: test-agent\nreview: pending/);
  const { resources } = await client.listResources();
  expect(resources.map(({ name }) => name)).not.toContain('Diary.md');
  const { uri } = resources.find(({ name }) => name === 'a b/C# ü.md');
  expect((await client.readResource({ uri })).contents[0].text).toBe('Odd name.');
  await expect(client.readResource({ uri: 'sheaf://notes/Diary.md' })).rejects.toThrow();
  expect(await call('search', { query: 5 })).toMatchObject({ isError: true });
  await expect(call('nothing')).rejects.toThrow('no tool');
  expect((await sheaf(['add', 'Zebras graze.', '--vault', root])).code).toBe(0);
  await expect.poll(async () => (await call('search', { query: 'zebras' })).data.hits.length).toBe(1);
});

test('the tool list is short and annotated, and --read-only offers no write', async () => {
  const { root } = await vaultAt();
  const { tools } = await (await connect(root)).client.listTools();
  expect(countTokens(JSON.stringify(tools))).toBeLessThan(2000);
  expect(countTokens(JSON.stringify(tools.filter(({ name }) => name !== 'sessions')))).toBeLessThan(1830);
  const hinted = (hint) => namesOf(tools.filter(({ annotations }) => annotations[hint]));
  expect(namesOf(tools)).toHaveLength(11);
  expect(hinted('readOnlyHint')).toEqual(READERS);
  expect(hinted('destructiveHint')).toEqual(['update', 'forget']);
  for (const { annotations } of tools) expect(annotations.openWorldHint).toBe(false);

  const { client, call } = await connect(root, { args: ['--read-only'] });
  expect(namesOf((await client.listTools()).tools).sort()).toEqual([...READERS, 'tasks'].sort());
  await expect(call('remember', { text: 'No.' })).rejects.toThrow('no tool');
  expect(await call('tasks', { action: 'add', task: 'No' })).toMatchObject({ isError: true });
  expect(git(root, 'status', '--porcelain')).toBe('');
});

test('every read keeps to its budget, and pages add up to the whole', async () => {
  const long = 'キャッシュを保存します。'.repeat(90);
  const files = Array.from({ length: 30 }, (_, at) => [`Job ${at}.md`, note({ type: 'task' }, `Cache ${at} [[Big]]`)]);
  const { root } = await vaultAt({ ...Object.fromEntries(files), 'Big.md': long });
  const { call } = await connect(root, { cwd: repository('app', undefined, { 'big.txt': long }) });
  const reads = {
    search: { query: 'cache' },
    recall: { query: 'cache' },
    read: { note: 'Big' },
    graph: { note: 'Big' },
    tasks: {},
    read_file: { path: 'big.txt' },
  };
  for (const [name, input] of Object.entries(reads)) {
    const { text, isError } = await call(name, { ...input, budget: 80 });
    expect(isError, name).toBeFalsy();
    expect(countTokens(text), name).toBeLessThanOrEqual(80);
  }
  let whole = '';
  for (let from = 1; from; ) {
    const { data } = await call('read_file', { path: 'big.txt', from, budget: 500 });
    whole += data.text.replace(/\n\(cut; .*$/, '');
    from = data.next;
  }
  expect(whole).toBe(long);
});

test('remember names similar notes, saves a claim once, and supersedes without a second copy', async () => {
  const { root, vault } = await vaultAt({ 'Port.md': 'The staging server listens on port 8080.' });
  const { call } = await connect(root);
  const text = 'The staging server listens on port 9090.';
  const { data } = await call('remember', { text });
  expect(data.similar).toMatchObject([{ path: 'Port.md' }]);
  const repeats = await Promise.all(Array.from({ length: 20 }, () => call('remember', { text })));
  for (const repeat of repeats) expect(repeat.data).toMatchObject({ path: data.path, existing: true });
  const corrected = await call('remember', { text, supersedes: 'Port.md' });
  expect((await call('recall', { query: 'staging port' })).text).not.toContain('8080');
  await expect.poll(() => found(vault, 'staging')).toEqual([corrected.data.path]);
  expect(read(root, 'Port.md')).toContain('8080');
});

test('forget previews first; update and tasks write', async () => {
  const { root } = await vaultAt();
  const { call } = await connect(root);
  expect((await call('forget', { note: 'Database' })).data.forgotten).toBe(false);
  expect(read(root, 'Database.md')).toBe(NOTES['Database.md']);
  await call('forget', { note: 'Database', confirm: true });
  expect((await call('search', { query: 'postgres' })).data.hits).toEqual([]);
  await call('update', { note: 'Deploying', append: 'Never on Fridays.' });
  expect(read(root, 'Deploying.md')).toContain('Never on Fridays.');
  await call('tasks', { action: 'add', task: 'Ship it' });
  expect((await call('tasks', { action: 'next' })).data.tasks).toMatchObject([{ title: 'Ship it' }]);
  await call('tasks', { action: 'done', task: 'Ship it' });
  expect((await call('tasks')).text).toBe('No open tasks.');
});

test('a key is neither saved nor shown, and the word "password" is left alone', async () => {
  const key = `ghp_${'a1B2c3'.repeat(6)}`;
  const { root } = await vaultAt({ 'Bot.md': note({ pinned: true }, `The release bot signs in with ${key} daily.`) });
  const { call } = await connect(root);
  const saved = await call('remember', { text: `The release bot signs in with ${key} and no password.` });
  expect(read(root, saved.data.path)).toContain('no password');
  expect(read(root, saved.data.path)).not.toContain(key);
  const shown = [saved, await call('forget', { note: 'Bot' }), await call('read', { note: 'Bot' })];
  shown.push(await call('recall', { query: 'release bot' }));
  expect(JSON.stringify(shown)).not.toContain(key);
});

test('read_file gives a file whole, then its changes, and stays inside the project', async () => {
  const lines = Array.from({ length: 80 }, (_, at) => `line ${at}\n`).join('');
  const cwd = repository('app', undefined, { 'a.txt': lines });
  const outside = folderWith({ 'other.txt': 'Elsewhere.' });
  symlinkSync(outside, join(cwd, 'link'));
  const { call } = await connect((await vaultAt()).root, { cwd });
  const file = (path) => call('read_file', { path });
  expect((await file('a.txt')).text).toBe(lines);
  expect((await file('a.txt')).text).toBe('Unchanged since your last read.');
  writeFiles(cwd, { 'a.txt': lines.replace('line 40', 'changed') });
  const { text } = await file('a.txt');
  expect(text).toContain('-line 40\n+changed');
  expect(text).not.toContain('line 10');
  for (const path of [join(outside, 'other.txt'), 'link/other.txt', '../missing.txt', '.git/config'])
    expect((await file(path)).data.error.code, path).toBe('forbidden');
  expect((await file('missing.txt')).data.error.code).toBe('not_found');
});

test('the server answers what is in flight, prints only protocol, and exits when stdin closes', async () => {
  const clientInfo = { name: 'pipe', version: '1' };
  const input = [
    { id: 1, method: 'initialize', params: { protocolVersion: '2024-11-05', capabilities: {}, clientInfo } },
    { method: 'notifications/initialized' },
    { id: 2, method: 'tools/call', params: { name: 'remember', arguments: { text: 'Zebras graze.' } } },
  ].map((message) => `${JSON.stringify({ jsonrpc: '2.0', ...message })}\n`);
  const { code, stdout } = await sheaf(['mcp', '--vault', (await vaultAt()).root], { input: input.join('') });
  expect(code).toBe(0);
  const answers = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(answers).toMatchObject([{ id: 1 }, { id: 2, result: { structuredContent: { existing: false } } }]);
});
