import { once } from 'node:events';
import { existsSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { sheaf } from '../../support/cli.ts';
import { bareRemote, exchange, headOf, machineFor, twoMachines } from '../../support/machines.ts';
import { git, read, writeFiles } from '../../support/vaults.ts';

const stopsWith = (vault, message) => expect(vault.sync()).rejects.toThrow(message);
const rescued = (vault) => git(vault.path, 'for-each-ref', '--format=%(objectname)', 'refs/sheaf/rescue');
const textsOf = (vault, pattern) =>
  readdirSync(vault.path, { recursive: true })
    .filter((path) => pattern.test(path))
    .map((path) => read(vault.path, path))
    .sort();

describe('syncing', () => {
  test('sets the upstream, clones, and shows its state', async () => {
    const { a, b } = await twoMachines();
    expect(git(a.path, 'rev-parse', '--abbrev-ref', '@{upstream}')).toBe('origin/main');
    expect(headOf(b)).toBe(headOf(a));
    writeFiles(a.path, { 'Note.md': 'Two\n' });
    expect(await a.sync()).toMatchObject({ edited: 1, pushed: 1, pulled: 0 });
    await b.add({ body: 'Mine' });
    git(b.path, 'fetch');
    expect((await b.status()).git).toMatchObject({ unpushed: 1, unpulled: 1, lastSync: null });
    expect(await b.sync()).toMatchObject({ pushed: 2, pulled: 1 });
    expect((await b.status()).git).toMatchObject({ unpushed: 0, unpulled: 0, lastSync: { at: expect.any(String) } });
  });

  test('tries again when another machine pushed first', async () => {
    const { a, b } = await twoMachines();
    await a.add({ title: 'First', body: 'From a' });
    await b.add({ title: 'Second', body: 'From b' });
    const hook = `#!/bin/sh\nrm "$0"\nunset GIT_DIR\ngit -C '${a.path}' push --quiet\n`;
    writeFileSync(join(b.path, '.git/hooks/pre-push'), hook, { mode: 0o755 });
    expect(await b.sync()).toMatchObject({ pulled: 1, pushed: 2 });
  });

  test.each(['main', 'master'])('joins a vault that was started separately on %s', async (branch) => {
    const remote = bareRemote();
    const [a, b] = [await machineFor(remote, { 'A.md': 'a\n' }), await machineFor(remote, { 'B.md': 'b\n' })];
    git(b.path, 'branch', '-M', branch);
    expect((await exchange({ a, b })).conflicts).toEqual([]);
    expect(textsOf(a, /^[AB]\.md/)).toEqual(['a\n', 'b\n']);
    expect(git(remote, 'branch', '--format=%(refname:short)')).toBe('main');
  });

  test.skipIf(process.platform === 'win32')('merges files with odd names', async () => {
    const names = ['-dash.md', 'a "b" $c\'.md', ':(top)*[x].md', '日本語 🙂.md', 'tab\tnew\nline.md'];
    const all = (text) => Object.fromEntries(names.map((name) => [name, text]));
    const machines = await twoMachines(all('a\nb\n'));
    await exchange(machines, all('A\nb\n'), all('a\nB\n'));
    for (const name of names) expect(read(machines.a.path, name)).toBe('A\nB\n');
  });

  test.skipIf(process.platform === 'win32')('--watch stops cleanly on SIGTERM', async () => {
    const { a } = await twoMachines();
    const run = sheaf(['sync', '--watch', '--vault', a.path]);
    await once(run.child.stdout, 'data');
    run.child.kill('SIGTERM');
    expect(await run).toMatchObject({ code: 0, stdout: 'Already in sync.\n' });
  });
});

describe('merging', () => {
  test('a clash becomes a held copy', async () => {
    const { a, b } = await twoMachines();
    const { conflicts } = await exchange({ a, b }, { 'Note.md': 'Left\n' }, { 'Note.md': 'Right\n' });
    expect(conflicts).toMatchObject([{ path: 'Note.md', kind: 'clash' }]);
    const { copy } = conflicts[0];
    expect([read(a.path, 'Note.md'), read(a.path, copy).split(/---\n+/)[2]].sort()).toEqual(['Left\n', 'Right\n']);
    expect((await a.review.list()).notes).toMatchObject([{ path: copy }]);
  });

  test('an edit beats a delete, and follows a move by id or likeness', async () => {
    const long = 'One line\nAnother line\nA third line\n';
    const { a, b } = await twoMachines({ 'Gone.md': 'Old\n', 'Plain.md': long, 'Id.md': '---\nid: x1\n---\na\n' });
    for (const path of ['Gone.md', 'Id.md']) rmSync(join(a.path, path));
    renameSync(join(a.path, 'Plain.md'), join(a.path, 'Moved.md'));
    await exchange(
      { a, b },
      { 'New.md': `---\nid: x1\n---\n${'Quite different\n'.repeat(9)}` },
      { 'Gone.md': 'Edited\n', 'Plain.md': `${long}More\n`, 'Id.md': '---\nid: x1\nx: 1\n---\na\n' },
    );
    expect(textsOf(a, /^(?:Plain|Id)/)).toEqual([]);
    expect(read(a.path, 'Gone.md')).toBe('Edited\n');
    expect(read(a.path, 'Moved.md')).toBe(`${long}More\n`);
    expect(read(a.path, 'New.md')).toContain('x: 1\n---\nQuite');
  });

  test('a note that moves into the name of another is not taken for that one', async () => {
    const note = '---\nid: x1\n---\nMine\n';
    const { a, b } = await twoMachines({ 'Plain.md': 'Plain\n', 'Id.md': note });
    renameSync(join(a.path, 'Id.md'), join(a.path, 'Plain.md'));
    renameSync(join(b.path, 'Plain.md'), join(b.path, 'Other.md'));
    await exchange({ a, b }, {}, { 'Id.md': `${note}More\n` });
    expect([read(a.path, 'Plain.md'), read(a.path, 'Other.md')]).toEqual([`${note}More\n`, 'Plain\n']);
  });

  test.each(['Same.md', 'same.md'])('new notes named Same.md and %s both live', async (name) => {
    const machines = await twoMachines();
    const { conflicts } = await exchange(machines, { 'Same.md': 'a\n' }, { [name]: 'b\n' });
    expect(conflicts).toMatchObject([{ kind: 'name', copy: expect.stringMatching(/^same 2\.md$/i) }]);
    expect(textsOf(machines.a, /^same/i)).toEqual(['a\n', 'b\n']);
  });

  test('a note that both machines brought back under different names stays one note', async () => {
    const { a, b } = await twoMachines();
    const note = '---\nid: pump\n---\nThe pump is red.\n';
    await exchange({ a, b }, { 'Pump.md': note }, { 'gear/Pump.md': `${note}\nIt leaks.\n` });
    const paths = git(a.path, 'grep', '-l', 'id: pump').split('\n');
    expect(paths).toHaveLength(1);
    expect(read(a.path, paths[0])).toContain('It leaks.');
  });

  test('what was written in a drafts folder stays unpublished when the other machine moves the note out', async () => {
    const { a, b } = await twoMachines({ '_drafts/Plan.md': 'The pump is red.\n' });
    await a.move('_drafts/Plan.md', 'Plan.md');
    const { conflicts } = await exchange({ a, b }, {}, { '_drafts/Plan.md': 'The pump is red.\n\nIt leaks.\n' });
    expect(read(a.path, 'Plan.md')).toMatch(/publish: false.*It leaks/s);
    expect(conflicts).toMatchObject([{ path: 'Plan.md', kind: 'clash' }]);
  });

  test('attachments and settings keep both versions', async () => {
    const files = (mark, more = '') => ({ 'attachments/x.png': `\0${mark}`, 'sheaf.yaml': `folder: ${mark}\n${more}` });
    const { a, b } = await twoMachines({ ...files('base'), 'Note.md': 'One\n' });
    await exchange({ a, b }, files('left', 'review: strict\n'), files('right'));
    expect(textsOf(a, /\.png$/)).toEqual(['\0left', '\0right']);
    expect(textsOf(a, /^sheaf.*yaml$/)).toEqual(['folder: left\nreview: strict\n', 'folder: right\nreview: strict\n']);
    expect((await a.review.list()).notes).toHaveLength(2);
  });

  test('plain git pull merges through the driver', async () => {
    const { a, b } = await twoMachines({ 'Note.md': 'One\n', "It's.md": 'Old\n' });
    writeFiles(a.path, { 'Note.md': 'One\nLeft\n', "It's.md": 'Left\n' });
    await a.sync();
    writeFiles(b.path, { 'Note.md': 'One\nRight\n', "It's.md": 'Right\n' });
    git(b.path, 'commit', '--all', '--message=Edit');
    git(b.path, 'pull', '--no-edit');
    git(b.path, 'push');
    expect(read(b.path, 'Note.md')).toMatch(/^One\n(?:Left\nRight|Right\nLeft)\n$/);
    expect(
      textsOf(b, /^It's/)
        .join('')
        .match(/Left|Right|<<</g)
        .sort(),
    ).toEqual(['Left', 'Right']);
  });
});

describe('stopping', () => {
  test('a remote that wants a password, then is offline', async () => {
    const server = createServer((_, response) => response.writeHead(401, { 'www-authenticate': 'Basic' }).end());
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    const a = await machineFor(`http://127.0.0.1:${server.address().port}/notes.git`);
    git(a.path, 'config', 'http.proxy', '');
    await stopsWith(a, 'asks for a password');
    server.close().closeAllConnections();
    writeFiles(a.path, { 'Note.md': 'Offline\n' });
    await stopsWith(a, 'cannot be reached');
    expect((await a.status()).git).toMatchObject({
      uncommitted: [],
      unpushed: 2,
      lastSync: { error: { code: 'git' } },
    });
  });

  test.each(['reset', 'accept'])('a rewritten remote, cured by %s', async (cure) => {
    const { a, b } = await twoMachines();
    await exchange({ a, b }, { 'Purged.md': 'Text\n' });
    git(a.path, 'reset', '--hard', 'HEAD~');
    git(a.path, 'push', '--force');
    git(b.path, 'fetch');
    const head = headOf(b);
    await stopsWith(b, 'rewritten');
    await stopsWith(b, 'rewritten');
    expect([headOf(b), rescued(b)]).toEqual([head, head]);
    if (cure === 'reset') git(b.path, 'reset', '--hard', 'origin/main');
    await b.sync({ accept: cure === 'accept' });
    await exchange({ a, b });
    expect(existsSync(join(a.path, 'Purged.md'))).toBe(cure === 'accept');
  });

  test('a rewrite of commits that came by plain git pull', async () => {
    const { a, b } = await twoMachines();
    await b.sync();
    writeFiles(a.path, { 'Purged.md': 'Text\n' });
    await a.sync();
    git(b.path, 'pull');
    git(a.path, 'reset', '--hard', 'HEAD~');
    git(a.path, 'push', '--force');
    git(b.path, 'fetch');
    await stopsWith(b, 'rewritten');
    await stopsWith(b, 'rewritten');
  });

  test('a mass deletion, here and incoming', async () => {
    const { a, b } = await twoMachines({ 'a.md': 'a', 'b.md': 'b', 'c.md': 'c', 'd.md': 'd' });
    for (const name of 'abc') rmSync(join(a.path, `${name}.md`));
    await stopsWith(a, 'missing from this folder');
    await a.sync({ accept: true });
    await stopsWith(b, 'would delete 3 notes');
    expect([rescued(b), read(b.path, 'a.md')]).toEqual([headOf(b), 'a']);
    await b.sync({ accept: true });
    expect(headOf(b)).toBe(headOf(a));
  });

  test('a detached head, and an open merge', async () => {
    const a = await machineFor(bareRemote());
    git(a.path, 'switch', '--detach');
    await stopsWith(a, 'detached head');
    git(a.path, 'commit', '--allow-empty', '--message=Aside');
    const aside = headOf(a);
    git(a.path, 'switch', 'main');
    git(a.path, 'merge', '--no-ff', '--no-commit', aside);
    await stopsWith(a, 'merge is open');
  });

  test('a credential is held back, and the rest syncs', async () => {
    const { a, b } = await twoMachines();
    const files = { 'Key.md': `ghp_${'aB3dE6gH9jK2'.repeat(3)}\n`, 'Fine.md': 'Fine\n' };
    expect(await exchange({ a, b }, {}, files)).toMatchObject({ heldBack: ['Key.md'], edited: 1 });
    expect(textsOf(a, /^(?:Key|Fine)/)).toEqual(['Fine\n']);
    await expect(exchange({ a, b }, { 'Key.md': 'Harmless\n' })).rejects.toThrow('would overwrite');
    expect(read(b.path, 'Key.md')).toBe(files['Key.md']);
  });

  test('incoming hooks', async () => {
    const { a, b } = await twoMachines();
    git(b.path, 'config', 'core.hooksPath', '.hooks');
    await expect(exchange({ a, b }, { '.hooks/post-merge': '#!/bin/sh\n' })).rejects.toThrow('git runs hooks');
    expect(existsSync(join(b.path, '.hooks'))).toBe(false);
  });

  test('a vault inside another repository', async () => {
    const outer = await machineFor(bareRemote());
    const inner = writeFiles(join(outer.path, 'inner'), { 'sheaf.yaml': 'format: 1\n' });
    expect((await sheaf(['sync', '--vault', inner])).stderr).toContain('lies inside the repository');
  });

  test('a lock that was left on the remote is named', async () => {
    const { a, remote } = await twoMachines();
    writeFiles(remote, { 'refs/heads/main.lock': '' });
    writeFiles(a.path, { 'Note.md': 'Two\n' });
    await stopsWith(a, 'main.lock');
  });
});
