import fs, { appendFileSync, existsSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Store } from '../../../lib/store/store.ts';
import { whileLocked } from '../../../lib/store/write/while-locked.ts';
import { sheaf } from '../../support/cli.ts';
import { exchange, headOf, twoMachines } from '../../support/machines.ts';
import { git, read, vaultWith, writeFiles } from '../../support/vaults.ts';

const linking = (name, target = 'Pump') => `${name} needs the [[${target}]].\n\nThe end of ${name}.\n`;
const NAMES = ['A', 'B', 'C', 'D'];
const FILES = {
  'Pump.md': '---\nid: pump\n---\nThe pump is red.\n',
  ...Object.fromEntries(NAMES.map((name) => [`${name}.md`, linking(name)])),
};

const ownFiles = (folder) => readdirSync(folder, { recursive: true }).filter((path) => /\.sheaf-\d/.test(path));

function expectClean({ path }) {
  expect(git(path, 'status', '--porcelain')).toBe('');
  expect(ownFiles(path)).toEqual([]);
}

/** Moves the pump, and lets `save` act at the last moment: every check has passed, and the first file is about to land. */
async function moveWhile(save) {
  const vault = await vaultWith(FILES);
  let hasSaved = false;
  const beforeTheFirstNote = (call) => (from, to) => {
    if (!hasSaved && [from, to].some((file) => file.endsWith('.md'))) {
      hasSaved = true;
      save(vault.path);
    }
    return call(from, to);
  };
  const real = { linkSync: fs.linkSync, renameSync: fs.renameSync };
  const replaceCalls = (calls) => {
    Object.assign(fs, calls);
    syncBuiltinESMExports();
  };
  replaceCalls({ linkSync: beforeTheFirstNote(real.linkSync), renameSync: beforeTheFirstNote(real.renameSync) });
  const { warnings } = await vault.move('Pump.md', 'Water pump.md').finally(() => replaceCalls(real));
  expect(hasSaved).toBe(true);
  expect(ownFiles(vault.path)).toEqual([]);
  return { vault, path: vault.path, warnings: warnings.join('\n') };
}

describe('an editor that acts during a write', () => {
  test('keeps its save, merged with the change', async () => {
    const { vault, path, warnings } = await moveWhile((folder) => appendFileSync(join(folder, 'B.md'), 'Typed.\n'));
    expect(read(path, 'B.md')).toBe(`${linking('B', 'Water pump')}Typed.\n`);
    expect(warnings).toContain('B.md was edited while Sheaf was changing it. Both changes are in it.');
    expectClean(vault);
  });

  test('has a save that clashes kept for review', async () => {
    const typed = linking('B', 'Valve');
    const { vault, path, warnings } = await moveWhile((folder) => writeFiles(folder, { 'B.md': typed }));
    const [held] = (await vault.review.list()).notes;
    expect(warnings).toContain(`waits in sheaf review as ${held.path}`);
    const both = read(path, 'B.md') + read(path, held.path);
    expect(both).toContain('[[Valve]]');
    expect(both).toContain('[[Water pump]]');
  });

  test('has its save follow the note that moves', async () => {
    const { path } = await moveWhile((folder) => appendFileSync(join(folder, 'Pump.md'), '\nIt leaks.\n'));
    expect(read(path, 'Water pump.md')).toMatch(/The pump is red\.\n\nIt leaks\./);
    expect(existsSync(join(path, 'Pump.md'))).toBe(false);
  });

  test('keeps a new file under the name that Sheaf wanted', async () => {
    const { path, warnings } = await moveWhile((folder) => writeFiles(folder, { 'Water pump.md': 'Mine.\n' }));
    expect(read(path, 'Water pump.md')).toBe('Mine.\n');
    expect(read(path, 'Water pump 2.md')).toContain('The pump is red.');
    expect(warnings).toContain("so Sheaf's file is Water pump 2.md");
  });

  test('does not get two of a note that it renamed', async () => {
    const { path } = await moveWhile((folder) => renameSync(join(folder, 'C.md'), join(folder, 'Sea.md')));
    expect(read(path, 'Sea.md')).toBe(linking('C', 'Water pump'));
    expect(existsSync(join(path, 'C.md'))).toBe(false);
  });

  test('is told when a note that it deleted is back', async () => {
    const { warnings } = await moveWhile((folder) => rmSync(join(folder, 'C.md')));
    expect(warnings).toContain('C.md was deleted while Sheaf was changing it, and is back');
  });
});

describe.skipIf(process.platform === 'win32')('recovery', () => {
  const preload = new URL('../../support/kill-at.js', import.meta.url).href;
  async function killAtFile(count, { path }, ...args) {
    const env = { NODE_OPTIONS: `--import=${preload}`, KILL_AT_FILE: String(count) };
    expect((await sheaf([...args, '--vault', path], { env })).code).toBeNull();
  }
  const typeIntoEach = ({ path }) => {
    for (const name of NAMES) appendFileSync(join(path, `${name}.md`), `Typed into ${name}.\n`);
  };

  test('finishes a move, and keeps what was typed since the kill', async () => {
    const vault = await vaultWith(FILES);
    await killAtFile(3, vault, 'move', 'Pump.md', 'Water pump.md');
    typeIntoEach(vault);
    await vault.add({ body: 'Something else.' });
    for (const name of NAMES)
      expect(read(vault.path, `${name}.md`)).toBe(`${linking(name, 'Water pump')}Typed into ${name}.\n`);
    expect(existsSync(join(vault.path, 'Pump.md'))).toBe(false);
    expectClean(vault);
  });

  test('status and doctor say that it is due, until it is done', async () => {
    const vault = await vaultWith(FILES);
    await killAtFile(3, vault, 'move', 'Pump.md', 'Water pump.md');
    expect((await sheaf(['status', '--vault', vault.path])).stdout).toMatch(/Recovery.*cut short.*doctor --fix/);
    const { fixed } = await vault.doctor({ fix: true });
    expect(fixed.map(({ kind }) => kind)).toContain('interrupted');
    expect((await vault.status()).interrupted).toBe(false);
    expectClean(vault);
  });

  test('is not due for a write that is running, or whose commit git refused', async () => {
    const vault = await vaultWith(FILES);
    const store = new Store(vault.path);
    await whileLocked(store, async ({ journal }) => {
      const write = { stage: 'preparing', steps: [] };
      journal.record(write, 'preparing');
      expect((await vault.status()).interrupted).toBe(false);
      journal.undo(write);
    });
    writeFileSync(join(vault.path, '.git/hooks/pre-commit'), '#!/bin/sh\nexit 1\n', { mode: 0o755 });
    expect((await vault.add({ body: 'Something else.' })).committed).toBe(false);
    expect((await vault.status()).interrupted).toBe(false);
  });

  test('finishes a pull in the same way, also where a file became a folder', async () => {
    const { a, b } = await twoMachines({ ...FILES, topic: 'A file\n' });
    rmSync(join(a.path, 'topic'));
    writeFiles(a.path, { 'topic/In.md': 'Inside\n' });
    await a.move('Pump.md', 'Water pump.md');
    await a.sync();
    await killAtFile(2, b, 'sync');
    typeIntoEach(b);
    expect((await exchange({ a, b })).conflicts).toEqual([]);
    for (const name of NAMES)
      expect(read(a.path, `${name}.md`)).toBe(`${linking(name, 'Water pump')}Typed into ${name}.\n`);
    expect(read(b.path, 'topic/In.md')).toBe('Inside\n');
    expect(headOf(a)).toBe(headOf(b));
    expectClean(b);
  });

  test('reverts nothing if the user commits after a pull was cut short', async () => {
    const { a, b } = await twoMachines(FILES);
    await a.move('Pump.md', 'Water pump.md');
    await a.sync();
    await killAtFile(2, b, 'sync');
    writeFiles(b.path, { 'Mine.md': 'Mine.\n' });
    git(b.path, 'add', 'Mine.md');
    git(b.path, 'commit', '-m', 'Add mine');
    await exchange({ a, b });
    for (const name of NAMES) expect(read(a.path, `${name}.md`)).toBe(linking(name, 'Water pump'));
    expect(read(a.path, 'Mine.md')).toBe('Mine.\n');
    expectClean(b);
  });

  test('is the first work of a hook that goes on in the background', async () => {
    const vault = await vaultWith(FILES);
    await killAtFile(1, vault, 'edit', 'A.md', '--append', 'More.');
    await sheaf(['hook', 'session-end', '--resume', '{}', '--vault', vault.path]);
    expect(git(vault.path, 'show', 'HEAD:A.md')).toContain('More.');
  });

  test('removes the scratch index of a killed command', async () => {
    const vault = await vaultWith(FILES);
    await killAtFile(1, vault, 'edit', 'A.md', '--append', 'More.');
    writeFileSync(join(vault.path, '.git', 'sheaf-index-1'), '');
    await vault.add({ body: 'Something else.' });
    expect(readdirSync(join(vault.path, '.git'), { recursive: true }).join()).not.toMatch(/sheaf-index|bases-/);
  });

  test("overwrites nothing for the first release's journal, which does not say what it expected", async () => {
    const vault = await vaultWith(FILES);
    const temporary = join(vault.path, '.sheaf-1-a.tmp');
    const journal = [{ stage: 'applying', message: 'Edit A', files: [['A.md', temporary]] }];
    writeFiles(vault.path, {
      '.sheaf-1-a.tmp': 'Planned.\n',
      'A.md': 'Typed later.\n',
      '.git/sheaf/journal.json': JSON.stringify(journal),
    });
    await vault.add({ body: 'Something else.' });
    expect(read(vault.path, 'A.md')).toBe('Typed later.\n');
    expectClean(vault);
  });
});

test.skipIf(process.platform === 'win32')('a note that is saved during a pull keeps both changes', async () => {
  const { a, b } = await twoMachines(FILES);
  await a.move('Pump.md', 'Water pump.md');
  await a.sync();
  // git runs this filter while it writes the pulled files, which is long after Sheaf has committed hand edits.
  writeFiles(b.path, { '.git/info/attributes': 'A.md filter=editor\n' });
  git(b.path, 'config', 'filter.editor.smudge', 'grep -q Typed B.md || echo Typed. >> B.md; cat');
  await b.sync();
  expect(read(b.path, 'B.md')).toBe(`${linking('B', 'Water pump')}Typed.\n`);
  expectClean(b);
});
