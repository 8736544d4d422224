import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { ZipFile } from 'yazl';
import { save } from '../../lib/transfer/export/save.ts';
import { sheaf } from '../support/cli.ts';
import { folderWith, open, read, vaultWith } from '../support/vaults.ts';

async function exported(files, format, options = {}) {
  const vault = await open(folderWith(files));
  return (await vault.export({ out: join(folderWith(), `notes.${format}`), ...options })).out;
}

async function zipOf(files) {
  const zip = new ZipFile();
  for (const [name, text] of Object.entries(files)) zip.addBuffer(Buffer.from(text), name);
  zip.end();
  return join(folderWith({ 'x.zip': await buffer(zip.outputStream) }), 'x.zip');
}

test.each(['jsonl', 'zip'])('%s gives back the exact bytes', async (format) => {
  const note = fc.tuple(
    fc.constantFrom('', '---\nstatus: archived\n---\n', '---\r\nreview: held\r\n---\r\n', '---\na: [\n---\n'),
    fc.string({ unit: fc.constantFrom(...'ab é日😀"\\\r\n\u2028#') }),
    fc.constantFrom('utf-8', 'utf-16le', 'utf-16be', 'windows-1252'),
    fc.boolean(),
  );
  const files = Object.fromEntries(
    fc
      .sample(note, 80)
      .map(([head, body, encoding, addBOM], index) => [
        `é ${index % 3}/${index}.md`,
        iconv.encode(`${head}Some words ${body}`, encoding, { addBOM }),
      ]),
  );
  const [file, vault] = [await exported(files, format), await vaultWith()];
  expect(await vault.import(file)).toMatchObject({ added: 80, skipped: [] });
  for (const [path, bytes] of Object.entries(files)) expect(readFileSync(join(vault.path, path))).toEqual(bytes);
  expect(await vault.import(file)).toMatchObject({ added: 0, unchanged: 80 });
});

test.each([
  ['skip', ['Mine']],
  ['replace', ['Theirs']],
  ['copy', ['Mine', 'Theirs']],
])('a clash with %s', async (onClash, texts) => {
  const vault = await vaultWith({ 'n/A.md': 'Mine' });
  await vault.import(await exported({ 'n/A.md': 'Theirs' }, 'zip'), { onClash });
  const names = readdirSync(join(vault.path, 'n'));
  expect(names.map((name) => read(vault.path, `n/${name}`)).sort()).toEqual(texts);
});

const MIXED = {
  'A.md': 'Open ![[a.png]] <private>hush ![[b.png]]</private>',
  'P.md': '---\nprivate: true\n---\nhush ![[b.png]]',
  'Q.md': '---\nprivate: true\na: [\n---\nhush',
  'a.png': 'a',
  'b.png': 'b',
};

test.each(['jsonl', 'jsonld', 'csv'])('%s holds private text only when asked', async (format) => {
  expect(readFileSync(await exported(MIXED, format), 'utf8')).not.toContain('hush');
  expect(readFileSync(await exported(MIXED, format, { private: true }), 'utf8')).toContain('hush');
});

test('a bundle carries only the attachments that its text links to', async () => {
  const vault = await vaultWith();
  await vault.import(await exported(MIXED, 'zip'));
  expect(Object.keys(MIXED).filter((path) => existsSync(join(vault.path, path)))).toEqual(['A.md', 'a.png']);
});

test('CSV cells cannot become formulas', async () => {
  const file = await exported({ 'a.md': '=1+1', 'b.md': '\n@x', 'c.md': '- "a"' }, 'csv');
  const rows = parse(readFileSync(file), { bom: true, columns: true });
  expect(rows.map(({ body }) => body)).toEqual(["'=1+1", "'\n@x", '\'- "a"']);
});

test('the reader refuses newer formats, settings, dot files and too much', async () => {
  const vault = await vaultWith();
  const manifest = { 'sheaf-export.json': '{"sheaf":1}' };
  await expect(vault.import(await zipOf({ 'sheaf-export.json': '{"sheaf":2}' }))).rejects.toThrow('format 2');
  const big = await zipOf({ ...manifest, 'A.md': 'a'.repeat(5000) });
  await expect(vault.import(big, { maxBytes: 1000 })).rejects.toMatchObject({ code: 'too_large' });
  const result = await vault.import(await zipOf({ ...manifest, 'Sheaf.yaml': 'a', '.git/x.md': 'a', 'A.md': 'a' }));
  expect([result.added, result.skipped.length]).toEqual([1, 2]);
});

test('a failure leaves the earlier file whole', async () => {
  const folder = folderWith({ 'x.csv': 'old' });
  function* failing() {
    yield 'new';
    throw new Error('Broken');
  }
  await expect(save(join(folder, 'x.csv'), async () => Readable.from(failing()), false)).rejects.toThrow('Broken');
  expect([readdirSync(folder), read(folder, 'x.csv')]).toEqual([['x.csv'], 'old']);
});

test('the command filters, and writes to stdout, one JSON value or a file', async () => {
  const vault = folderWith({ 'projects/shop/A.md': 'One', 'B.md': 'Two' });
  const run = (...args) => sheaf(['export', '--vault', vault, ...args]);
  expect((await run('--project', 'shop')).stdout).toMatch(/^\{"sheaf":1,.*"body":"One"\}\n$/);
  expect(JSON.parse((await run('--json', '--format', 'jsonld')).json.content)['@graph']).toHaveLength(2);
  const out = join(folderWith(), 'x.zip');
  expect((await run('--out', out)).stdout).toContain('Exported 2 notes');
  expect((await sheaf(['import', out, '--json', '--vault', (await vaultWith()).path])).json.added).toBe(2);
});
