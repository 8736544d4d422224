import { readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../cli/command-table.ts';
import { GROUPS } from '../../cli/groups.ts';
import { buildProgram } from '../../cli/program.ts';
import { sheaf } from '../support/cli.ts';
import { folderWith, read, vaultWith } from '../support/vaults.ts';

const text = expect.any(String);

test('every command prints its JSON shape', async () => {
  const cwd = folderWith({ 'Hub.md': 'See [[Locks]] and [[Nowhere]].\n' });
  const run = async (...args) => {
    const { code, json, stderr } = await sheaf([...args, '--json'], { cwd });
    expect({ code, stderr, error: json.error }).toMatchObject({ code: 0, error: undefined });
    return json;
  };
  const path = 'notes/Locks.md';
  expect(await run('init')).toMatchObject({ path: cwd, adopted: true, committed: true });
  expect(await run('add', 'Postgres rows', '--title', 'Locks', '--tag', 'db')).toMatchObject({ id: text, path });
  expect(await run('search', 'postgres', '-mysql')).toMatchObject({
    hits: [{ path, title: 'Locks', score: expect.any(Number), snippet: 'Postgres rows' }],
  });
  expect(await run('list', '--tag', 'db')).toMatchObject({ notes: [{ path, title: 'Locks' }] });
  const shown = await run('show', 'Locks');
  expect(shown).toMatchObject({ path, title: 'Locks', frontmatter: { tags: ['db'] }, body: text, hash: text });
  expect(await run('edit', 'Locks', '--set', 'n=2', '--append', '- more', '--if-hash', shown.hash)).toMatchObject({
    path,
    hash: text,
  });
  expect(read(cwd, path)).toMatch(/\nn: 2\n.*- more\n$/s);
  expect(await run('links', 'Hub')).toMatchObject({
    outgoing: [
      { target: 'Locks', path },
      { target: 'Nowhere', path: null },
    ],
    incoming: [],
  });
  expect(await run('move', 'Locks', 'db/')).toMatchObject({ from: path, path: 'db/Locks.md' });
  expect(await run('remove', 'Locks')).toMatchObject({ path: 'db/Locks.md' });
  expect(await run('restore', 'Locks')).toMatchObject({ path: 'db/Locks.md', rev: text });
  expect((await run('history', 'Locks')).commits.map((commit) => commit.operation)).toEqual([
    'restore',
    'remove',
    'move',
    'edit',
    'add',
  ]);
  expect(await run('config', 'folder', 'inbox')).toMatchObject({ settings: [{ key: 'folder', value: 'inbox' }] });
  expect(await run('status')).toMatchObject({ path: cwd, notes: 2, git: { branch: 'main', uncommitted: [] } });
  expect(await run('doctor')).toMatchObject({ ok: true, problems: [{ kind: 'broken_link', path: 'Hub.md' }] });
});

test.each(Object.keys(COMMANDS))('%s has an example and is in the overview', async (name) => {
  const [command] = (await buildProgram(name)).commands;
  let help = '';
  command
    .configureOutput({
      writeOut: (part) => {
        help += part;
      },
    })
    .outputHelp();
  expect(help).toMatch(new RegExp(`Examples?:\\n.*sheaf ${name}`));
  // Only git calls the merge driver.
  expect(Object.values(GROUPS).flat().includes(name)).toBe(name !== 'merge-driver');
});

test.each([
  [['show', 'absent'], 1, 'not_found'],
  [['show', 'x'], 1, 'ambiguous'],
  [['list', '--vault', 'absent'], 1, 'no_vault'],
  [['init', 'a/x.md'], 1, 'io'],
  [['serch'], 2, 'usage'],
  [['show'], 2, 'usage'],
  [['add'], 2, 'usage'],
  [['list', '--limit', 'many'], 2, 'usage'],
])('%j exits with %i and the code %s', async (args, exit, code) => {
  const cwd = folderWith({ 'sheaf.yaml': '', 'a/x.md': 'a', 'b/x.md': 'b' });
  const result = await sheaf([...args, '--json'], { cwd });
  expect(result.json).toEqual({ error: { code, message: text, hint: text } });
  expect(result).toMatchObject({ code: exit, stderr: '' });
});

test('piped output is plain, no hit is a success, and a mistake has no stack trace', async () => {
  const cwd = folderWith({ 'sheaf.yaml': '', 'a.md': 'zebra \x1b[31m stripes' });
  const { stdout } = await sheaf(['search', 'zebra'], { cwd });
  expect(stdout).toContain('a.md:1');
  for (const mark of ['\x1b', '\ufdd0']) expect(stdout).not.toContain(mark);
  expect(await sheaf(['search', 'qqqq'], { cwd })).toMatchObject({ code: 0, stdout: 'No notes match.\n' });
  expect(await sheaf(['show', 'qqqq'], { cwd })).toMatchObject({
    code: 1,
    stdout: '',
    stderr: 'error: There is no note "qqqq".\nFind it with sheaf search or sheaf list.\n',
  });
});

test('the vault is the named one, else SHEAF_VAULT, else the nearest, else the default', async () => {
  const [named, variable, nearest, usual] = [1, 2, 3, 4].map(() => folderWith({ 'sheaf.yaml': '', 'sub/a.md': 'a' }));
  const env = { SHEAF_CONFIG_DIR: folderWith() };
  const inside = { cwd: join(nearest, 'sub'), env: { ...env, SHEAF_VAULT: variable } };
  const located = async (options, ...args) => (await sheaf([...args, 'status', '--json'], options)).json;
  expect((await located({ env })).error.code).toBe('no_vault');
  await sheaf(['init', usual], { env });
  expect((await located(inside, '--vault', named)).path).toBe(named);
  expect((await located(inside)).path).toBe(variable);
  expect((await located({ ...inside, env })).path).toBe(nearest);
  expect((await located({ env })).path).toBe(usual);
});

test('add reads standard input and $EDITOR', async () => {
  const { path: cwd } = await vaultWith({ 'a.md': 'a' });
  await sheaf(['add', '-'], { cwd, input: '# Piped\r\n\r\nIn a pipe.\r\n' });
  expect(read(cwd, 'notes/Piped.md')).toMatch(/In a pipe\.\n$/);
  const script = join(
    folderWith({ 'write.cjs': "require('fs').writeFileSync(process.argv[2], '# Typed\\n\\nBy hand.')" }),
    'write.cjs',
  );
  const { json } = await sheaf(['add', '--json'], { cwd, env: { EDITOR: `"${process.execPath}" "${script}"` } });
  expect(json).toMatchObject({ path: 'notes/Typed.md', committed: true });
  expect(read(cwd, json.path)).toMatch(/By hand\.\n$/);
});

test('init refuses the home folder, also when the way to it is a link', async () => {
  const home = folderWith();
  const link = join(folderWith(), 'home');
  symlinkSync(home, link, 'junction');
  const { code, stderr } = await sheaf(['init', home], { env: { HOME: link, USERPROFILE: link } });
  expect([code, stderr]).toEqual([2, expect.stringContaining('whole home folder')]);
});

test('a clone that fails leaves no folder', async () => {
  const cwd = folderWith();
  const { code } = await sheaf(['init', 'notes', '--from', join(cwd, 'missing.git')], { cwd });
  expect([code > 0, readdirSync(cwd)]).toEqual([true, []]);
});
