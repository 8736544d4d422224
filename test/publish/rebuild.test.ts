import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { patchedTerms } from '../../lib/publish/build/patch-terms.ts';
import { packedTerms } from '../../lib/publish/build/postings.ts';
import { entryFromBytes } from '../../lib/store/index/read-entry.ts';
import { cacheFolderOf } from '../../lib/store/system/places.ts';
import { folderWith, open, writeFiles } from '../support/vaults.ts';

function contentsOf(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), 'latin1')]));
}

test('a rebuild gives the bytes of a first build, whatever has changed', async () => {
  // Notes of one length keep the mean lengths, and so the earlier terms in use.
  const text = fc.constantFrom(
    'red green blue',
    'red red amber',
    'see [[n1]] too',
    'see [[n2]] again',
    '---\nprivate: true\n---\nhidden plum pear',
    'open <private>fig</private> lime words',
    'a much longer note that moves the mean length of them all',
    null,
  );
  const change = fc.oneof(
    {
      weight: 6,
      arbitrary: fc.tuple(
        fc.nat(5).map((n) => `n${n}.md`),
        text,
      ),
    },
    {
      weight: 1,
      arbitrary: fc.tuple(fc.constant('sheaf.yaml'), fc.constantFrom('publish:\n  exclude: n2.md\n', null)),
    },
  );
  await fc.assert(
    fc.asyncProperty(fc.array(change, { minLength: 4, maxLength: 8 }), async (changes) => {
      const root = folderWith({ 'a.md': 'red sky above', 'n3.md': 'see [[n1]] first', 'z.md': 'green sea below' });
      const [vault, out] = [await open(root), folderWith()];
      for (const [path, content] of changes) {
        if (content === null) rmSync(join(root, path), { force: true });
        else writeFiles(root, { [path]: content });
        // Until then a file's times are not trusted, and it is read again anyway.
        await sleep(25);
        const again = await vault.build({ out });
        const copy = await open(folderWith(contentsOf(root)));
        const first = await copy.build({ out: folderWith() });
        expect({ ...again, out: contentsOf(out) }).toEqual({ ...first, out: contentsOf(first.out) });
      }
    }),
    { numRuns: 10 },
  );
});

test('a patch follows a word in and out of being common', () => {
  const noteOf = (n, word) => entryFromBytes(`${String(n).padStart(4, '0')}.md`, Buffer.from(`${word} word${n % 7}`));
  const base = Array.from({ length: 1600 }, (_, n) => noteOf(2 * n, n < 1500 ? 'usual' : 'other'));
  const packed = (notes, fields = notes) => ({ paths: notes.map(({ path }) => path), terms: [...packedTerms(fields)] });
  const emptied = (note) => ({
    ...note,
    terms: new Uint8Array(),
    fieldEnds: note.fieldEnds.map(() => 0),
    passageStarts: [],
  });
  const more = base.toSpliced(1, 0, noteOf(1, 'usual'));
  for (const [before, after] of [
    [base, more],
    [more, base],
    [more, more.with(1, noteOf(1, 'other'))],
  ]) {
    const kept = new Set(after.filter((note) => before.includes(note)).map(({ path }) => path));
    const fresh = packed(
      after,
      after.map((note) => (kept.has(note.path) ? emptied(note) : note)),
    );
    expect(patchedTerms(packed(before), fresh, kept)).toEqual(packed(after).terms);
  }
});

test('a note that turns private leaves the cache with the next build', async () => {
  const notes = Array.from({ length: 80 }, (_, n) => [`${n}.md`, n ? 'plain words' : 'marmalade words']);
  const vault = await open(folderWith(Object.fromEntries(notes)));
  const cached = async () => {
    await sleep(25);
    await vault.build({ out: folderWith() });
    return readFileSync(join(cacheFolderOf(vault.path), 'build'), 'latin1');
  };
  expect(await cached()).toContain('marmalade');
  writeFiles(vault.path, { '0.md': '---\nprivate: true\n---\nmarmalade words' });
  expect(await cached()).not.toContain('marmalade');
});

test('build --watch follows an edit, and not its own output', async () => {
  const root = folderWith({ 'a.md': 'First words.' });
  const out = join(root, 'public');
  const child = spawn(process.execPath, [
    'dist/sheaf.cjs',
    'build',
    '--vault',
    root,
    '--out',
    out,
    '--watch',
    '--json',
  ]);
  onTestFinished(() => child.kill());
  let printed = '';
  child.stdout.on('data', (piece) => {
    printed += piece;
  });
  const says = (words) =>
    vi.waitFor(() => expect(readFileSync(join(out, 'llms.txt'), 'utf8')).toContain(words), { timeout: 20_000 });
  await says('First words.');
  writeFiles(root, { 'a.md': 'Second words.' });
  await says('Second words.');
  await sleep(1500);
  const settled = printed;
  await sleep(1200);
  child.kill('SIGINT');
  expect([(await once(child, 'exit'))[0], printed]).toEqual([0, settled]);
});
