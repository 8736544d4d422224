import {
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { openVault } from '../../../lib/api/sheaf.ts';
import { FileTree } from '../../../lib/store/index/file-tree.ts';
import { cacheFolderOf } from '../../../lib/store/system/places.ts';
import { folderWith, found, open, writeFiles } from '../../support/vaults.ts';

async function once(folder, query, options) {
  const vault = await openVault(folder, options);
  return vault.search(query, { limit: 50 }).finally(vault.close);
}

describe.each([true, false])('with watch %s', (watch) => {
  test('every read sees edits, equal in size and time too, and the deletion of the last file', async () => {
    const folder = folderWith({ 'deep/a.md': 'word0' });
    const vault = await open(folder, { watch });
    for (let round = 1; round < 10; round++) {
      writeFiles(folder, { 'deep/a.md': `word${round}` });
      utimesSync(join(folder, 'deep/a.md'), 1000, 1000);
      expect(await found(vault, `word${round}`)).toEqual(['deep/a.md']);
      expect(await found(vault, `word${round - 1}`)).toEqual([]);
    }
    rmSync(join(folder, 'deep/a.md'));
    expect(await found(vault, 'word9')).toEqual([]);
  });

  test('ignore files are obeyed as they come, change and go', async () => {
    const folder = folderWith({
      'a.md': 'word',
      'sub/out/b.md': 'word',
      'node_modules/c.md': 'word',
      '.trash/d.md': 'word',
    });
    const vault = await open(folder, { watch });
    const both = ['a.md', 'sub/out/b.md'];
    expect((await found(vault, 'word')).sort()).toEqual(both);
    writeFiles(folder, { '.gitignore': 'out/\r\n' });
    expect(await found(vault, 'word')).toEqual(['a.md']);
    writeFiles(folder, { '.sheafignore': '!out/\na.md' });
    expect(await found(vault, 'word')).toEqual(['sub/out/b.md']);
    for (const name of ['.gitignore', '.sheafignore']) rmSync(join(folder, name));
    expect((await found(vault, 'word')).sort()).toEqual(both);
  });
});

test('an updated index answers as a rebuilt one does', async () => {
  const folders = fc.constantFrom('a', 'b', 'a/c');
  const text = fc.array(fc.constantFrom('red', 'green', 'blue', 'user_id', '\n# Head\n', '检索'), { maxLength: 12 });
  const step = fc.record({ kind: fc.nat(4), from: folders, to: folders, name: fc.constantFrom('x.md', 'Y.MD'), text });
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 25, size: 'max' }), async (steps) => {
      const folder = folderWith();
      const watching = await openVault(folder);
      for (const { kind, from, to, name, text } of steps) {
        if (kind < 2) writeFiles(folder, { [`${from}/${name}`]: text.join(' ') });
        if (kind === 2) rmSync(join(folder, from, text.length > 3 ? name : ''), { recursive: true, force: true });
        try {
          if (kind === 3) renameSync(join(folder, from), join(folder, to));
        } catch {
          // Not every random rename is possible.
        }
        await (kind === 4 ? once(folder, 'red') : watching.search('red'));
      }
      const query = 'red green "blue" user_id 检索 head';
      const answers = [await watching.search(query, { limit: 50 }), await once(folder, query)];
      await watching.close();
      rmSync(cacheFolderOf(folder), { recursive: true });
      const rebuilt = await once(folder, query);
      expect(answers).toEqual([rebuilt, rebuilt]);
    }),
    { numRuns: 40 },
  );
});

test.each([
  ['cut short', (bytes) => bytes.subarray(0, bytes.length / 2)],
  ['empty', () => ''],
  ['changed in its head', (bytes) => bytes.fill(7, 20, 24)],
  ['changed in its database', (bytes) => bytes.fill(7, bytes.length - 60, bytes.length - 20)],
])('a snapshot that is %s is rebuilt', async (_, damage) => {
  const folder = folderWith({ 'a.md': 'word' });
  const before = await once(folder, 'word');
  const file = join(cacheFolderOf(folder), 'index');
  writeFileSync(file, damage(readFileSync(file)));
  expect(await once(folder, 'word')).toEqual(before);
});

test('reading writes nothing in the folder, skips and names bad files, and follows no symlink', async () => {
  const folder = folderWith({
    'good.md': 'word',
    'big.md': 'word '.repeat(2_200_000),
    'image.md': Buffer.from([1, 0, 0, 2, 3, 0, 0, 4]),
  });
  symlinkSync(folderWith({ 'outside.md': 'word' }), join(folder, 'link'), 'junction');
  const before = [readdirSync(folder), statSync(folder).mtimeMs];
  for (let round = 0; round < 2; round++) {
    const warnings = [];
    const { hits } = await once(folder, 'word', { onWarning: (message) => warnings.push(message) });
    expect(hits.map((hit) => hit.path)).toEqual(['good.md']);
    expect(warnings.sort()).toEqual([
      expect.stringMatching(/big.md is larger than 10 MB/),
      expect.stringMatching(/image.md is a binary/),
    ]);
  }
  expect([readdirSync(folder), statSync(folder).mtimeMs]).toEqual(before);
});

test('a vault that has gone is a failure, not an empty result', async () => {
  const folder = folderWith({ 'a.md': 'word' });
  const vault = await open(folder, { watch: false });
  await vault.search('word');
  rmSync(folder, { recursive: true });
  await expect(vault.search('word')).rejects.toMatchObject({ code: 'io' });
});

test('a vault large enough for the second thread is indexed whole', async () => {
  const vault = await open(
    folderWith(
      Object.fromEntries(Array.from({ length: 1600 }, (_, n) => [`${n}.md`, `item${n} ${'filler '.repeat(100)}`])),
    ),
  );
  expect((await vault.list()).total).toBe(1600);
  for (const n of [0, 799, 1599]) expect(await found(vault, `item${n}`)).toEqual([`${n}.md`]);
});

test("a saved tree gives a note's size and time as the unpacked one does", () => {
  const root = folderWith({ 'a.md': 'one', 'deep/b.md': 'two words' });
  const tree = new FileTree(root);
  for (const [number, entry] of tree.scan().touched.entries()) entry.number = number;
  const note = tree.byPath.get('deep/b.md');
  expect(new FileTree(root, tree.state()).stampOf(note)).toMatchObject({ size: 9, mtime: note.mtime });
});
