import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { initVault } from '../../lib/api/sheaf.ts';
import { folderWith, git, open, read, vaultWith, writeFiles } from '../support/vaults.ts';

const KEY = `ghp${'_'}${'a1B2c3D4e5F6'.repeat(3)}`;

describe('init', () => {
  test('starts a healthy vault, and changes nothing the second time', async () => {
    const vault = await vaultWith();
    expect(git(vault.path, 'ls-files').split('\n')).toEqual(
      expect.arrayContaining(['.gitignore', '.obsidian/app.json', 'Home.md', 'sheaf.yaml', 'views/Tasks.base']),
    );
    expect((await vault.doctor()).problems).toEqual([]);
    await initVault(vault.path);
    expect(git(vault.path, 'log', '--format=%s')).toBe('Start a vault');
    expect(git(vault.path, 'status', '--porcelain')).toBe('');
  });

  test('adopts notes without changing a byte', async () => {
    const files = {
      'a.md': Buffer.from('\ufeffa\r\n'),
      'b.md': Buffer.from('\ufeffb', 'utf16le'),
      'c.md': Buffer.from('---\n: [\n---\n'),
    };
    const { path } = await vaultWith({ ...files, '.gitignore': 'mine' });
    for (const [name, bytes] of Object.entries(files)) expect(readFileSync(join(path, name))).toEqual(bytes);
    expect(git(path, 'ls-files')).toBe('.gitattributes\n.gitignore\na.md\nb.md\nc.md\nsheaf.yaml');
    expect(read(path, '.gitignore')).toMatch(/^mine\n.*\.trash/s);
  });

  test.each(['library', 'frontend', 'monorepo', 'python'])('the %s template makes a project', async (template) => {
    const vault = await open((await initVault(folderWith(), { template, project: 'shop' })).path);
    const { notes } = await vault.list({ project: 'shop' });
    expect(notes.map(({ type }) => type).sort()).toEqual(['procedure', 'project']);
    expect(read(vault.path, 'projects/shop/shop.md')).not.toContain('{{');
    expect((await vault.doctor()).problems).toEqual([]);
  });

  test('inside a code repository it commits only once allowed', async () => {
    const top = folderWith({ 'main.c': '' });
    git(top, 'init');
    git(top, 'add', '.');
    const { path, committed } = await initVault(join(top, 'docs'));
    expect([committed, existsSync(join(path, '.git'))]).toEqual([false, false]);
    const vault = await open(path);
    await vault.config({ 'git.commit': true });
    await vault.add({ title: 'One' });
    expect(git(top, 'ls-tree', '-r', '--name-only', 'HEAD')).toBe('docs/notes/One.md\ndocs/sheaf.yaml');
    expect((await vault.history('One')).commits).toMatchObject([{ files: [{ path: 'notes/One.md' }] }]);
  });
});

describe('add', () => {
  test("applies the type's template", async () => {
    const vault = await vaultWith({ 'templates/fact.md': '---\ntags: [t]\n---\n# {{title}}\n\n## Source\n' });
    const { path } = await vault.add({ title: 'Sky', body: 'Blue.', type: 'fact', tags: ['u'] });
    const { body, frontmatter } = await vault.show(path);
    expect(body.trim()).toBe('# Sky\n\nBlue.\n\n## Source');
    expect(frontmatter).toMatchObject({ type: 'fact', tags: ['t', 'u'] });
  });

  test('never overwrites, and names a twin or a near-duplicate', async () => {
    const vault = await vaultWith({ 'a.md': 'a' });
    const body = 'We chose Postgres for the billing service because its row locks keep invoices consistent under load';
    const first = await vault.add({ title: 'Database', body });
    expect(await vault.add({ title: 'Database', body })).toMatchObject({ id: first.id, existing: true });
    const second = await vault.add({ title: 'Database', body: `${body} today` });
    expect(second).toMatchObject({ existing: false, similar: [{ path: first.path }] });
    expect(second.path).not.toBe(first.path);
  });

  test('secrets reach neither disk, file name nor git', async () => {
    const vault = await vaultWith({ 'a.md': 'a' });
    const { path, warnings } = await vault.add({
      body: `Use ${KEY} as password <private>hush</private>`,
      tags: [KEY],
      properties: { key: KEY },
    });
    const all = [path, read(vault.path, path), git(vault.path, 'log', '-p')].join();
    expect(all).not.toMatch(/a1B2c3|hush/i);
    expect(all).toContain('password');
    expect(warnings.join()).toMatch(/private/);
  });

  test.each(['../../x', 'CON', 'a/b: c?'])('the title %s gets a safe name', async (title) => {
    const vault = await vaultWith({ 'a.md': 'a' });
    expect((await vault.add({ title })).path).toMatch(/^notes\/(?!CON\.|\.)[^/:?]+\.md$/);
  });
});

describe('history, remove and restore', () => {
  test('follow a note through a move', async () => {
    const vault = await vaultWith({ 'a.md': 'first\n' }, { actor: 'robot' });
    await vault.edit('a', { replace: 'second' });
    await vault.move('a', 'b');
    const { commits } = await vault.history('b', { diff: true });
    expect(commits.map(({ operation }) => operation)).toEqual(['move', 'edit', 'outside']);
    expect(commits[1]).toMatchObject({
      actor: 'robot',
      author: 'Tester',
      diff: expect.stringContaining('-first\n+second'),
    });
    await vault.restore('b', commits[2].rev);
    expect(read(vault.path, 'b.md')).toBe('first\n');
    await expect(vault.restore('b', 'absent')).rejects.toMatchObject({ code: 'not_found' });
  });

  test('a removed note comes back by its id or title', async () => {
    const vault = await vaultWith({ 'a.md': 'a' });
    const { id, path } = await vault.add({ title: 'Why: this?', body: 'Because.' });
    const text = read(vault.path, path);
    for (const name of [id, 'Why: this?']) {
      await vault.remove(name);
      expect(existsSync(join(vault.path, path))).toBe(false);
      await vault.restore(name);
      expect(read(vault.path, path)).toBe(text);
    }
  });

  test('text that was never committed can be restored', async () => {
    const vault = await vaultWith({ 'a.md': 'a' });
    writeFiles(vault.path, { 'new.md': 'fresh' });
    await vault.remove('new');
    await vault.restore('new');
    expect(read(vault.path, 'new.md')).toBe('fresh');
  });

  test.each([
    ['git ignores it', { '.git/info/exclude': 'new.md\n', 'new.md': 'fresh' }],
    ['it holds a credential', { 'new.md': KEY }],
  ])('a removed note goes to the trash when %s', async (_, files) => {
    const vault = await vaultWith({ 'a.md': 'a' });
    writeFiles(vault.path, files);
    await vault.remove('new');
    expect(read(vault.path, '.trash/new.md')).toBe(files['new.md']);
  });

  test('moving a note whose credential the user committed keeps it in git', async () => {
    const vault = await vaultWith({ 'a.md': 'a' });
    writeFiles(vault.path, { 'a.md': KEY });
    git(vault.path, 'commit', '-am', 'Mine');
    expect(await vault.move('a', 'b')).toMatchObject({ committed: true });
    expect(git(vault.path, 'ls-files', '*.md')).toBe('b.md');
  });
});

describe('config and doctor', () => {
  test('config keeps comments, and refuses what is wrong', async () => {
    const vault = await vaultWith({ 'sheaf.yaml': '# Top\nfolder: a # why\n# Version\nformat: 1\n' });
    await vault.config({ folder: 'inbox', 'git.commit': true });
    expect(read(vault.path, 'sheaf.yaml')).toMatch(
      /^# Top\nfolder: "?inbox"? # why\n# Version\nformat: 1\ngit:\n {2}commit: true\n$/,
    );
    expect((await vault.add({ title: 'One' })).path).toBe('inbox/One.md');
    await expect(vault.config({ colour: 1 })).rejects.toMatchObject({ code: 'usage' });
    await expect(vault.config({ 'git.commit': 'maybe' })).rejects.toMatchObject({ code: 'invalid' });
    await expect(vault.config({ 'folder.inner': 'x' })).rejects.toMatchObject({ code: 'usage' });
    await vault.config({ folder: null });
    expect(read(vault.path, 'sheaf.yaml')).toMatch(/^# Top\n+# Version\nformat: 1\n/);
  });

  test('config fills in a section that was left empty', async () => {
    const vault = await vaultWith({ 'sheaf.yaml': 'git:\n' });
    await vault.config({ 'git.commit': true });
    expect(read(vault.path, 'sheaf.yaml')).toBe('git:\n  commit: true\n');
  });

  test('doctor names each problem, and --fix touches no note', async () => {
    const files = { 'bad.md': '---\na: [\n---\ntext', 'link.md': '\n[[Gone]]' };
    const vault = await vaultWith(files);
    rmSync(join(vault.path, '.gitignore'));
    const lasting = [
      { kind: 'frontmatter', path: 'bad.md' },
      { kind: 'broken_link', path: 'link.md', line: 2 },
    ];
    expect((await vault.doctor()).problems).toMatchObject([{ path: '.gitignore', fixable: true }, ...lasting]);
    expect(await vault.doctor({ fix: true })).toMatchObject({ problems: lasting, fixed: [{ path: '.gitignore' }] });
    for (const [path, text] of Object.entries(files)) expect(read(vault.path, path)).toBe(text);
  });
});
