import { join } from 'node:path';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { reader } from '../../../lib/transfer/import/readers/table.ts';
import { sheaf } from '../../support/cli.ts';
import { folderWith, read, vaultWith, writeFiles } from '../../support/vaults.ts';

async function findings(content, name = 't.csv', options = {}) {
  const found = { items: [], skipped: [], notices: '' };
  const file = join(folderWith({ [name]: content }), name);
  for await (const { item, skipped, notice } of reader.read(file, { options, isKnown: () => false })) {
    if (item) found.items.push({ ...item, source: item.source.split('#')[1] });
    if (skipped) found.skipped.push(skipped.slice(skipped.lastIndexOf(name)));
    if (notice) found.notices += notice;
  }
  return found;
}
const titles = ({ items }) => items.map(({ title }) => title);
const column = ({ items }, key) => items.map(({ properties }) => properties[key]);

const CLEAN = 'id,name,price,created,notes\n007,Café,1.5,2026-04-13,"One, ""two""\nthree"\n008,Tea,2,2026-04-03,Hot\n';

test('a record becomes a note', async () => {
  const { items, notices } = await findings(CLEAN);
  expect(items[0]).toMatchObject({ source: '007', title: 'Café', body: 'One, "two"\nthree' });
  expect(items[0].properties).toEqual({ record_id: '007', price: 1.5, created: '2026-04-13' });
  expect(notices).toContain('Title: name. Body: notes. Id: id.');
});

test.each(
  Object.entries({
    'BOM and CRLF': `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`,
    'UTF-16': iconv.encode(CLEAN, 'utf-16le', { addBOM: true }),
    'Windows-1252': iconv.encode(CLEAN, 'windows-1252'),
    'a late accent': iconv.encode(CLEAN.replace('\n', `\n${' '.repeat(300_000)}\n`), 'windows-1252'),
    'semicolons and decimal commas': CLEAN.replace(/,(?! )/g, ';').replace('1.5', '1,5'),
    'a sep line': `sep=|\n${CLEAN.replace(/,(?! )/g, '|')}`,
    'a title and empty rows': `Menu,,,,\n\n${CLEAN},,,,\n`,
    'header case': CLEAN.replace('id,name,price', 'ID, Name ,PRICE'),
    'day-first dates': CLEAN.replace(/2026-04-(\d\d)/g, '$1/04/2026'),
  }),
)('%s gives the same notes', async (_, content) => {
  expect((await findings(content)).items).toEqual((await findings(CLEAN)).items);
});

test('what is ambiguous stays as text, and is named', async () => {
  const table = 'name;due;size\nA;03/04/2026;1,234\n';
  const found = await findings(table);
  expect(found.items[0].properties).toEqual({ due: '03/04/2026', size: '1,234' });
  expect(found.notices).toMatch(/line 2.*--dates.*decimals or thousands/);
  expect(column(await findings(table, 't.csv', { dates: 'mdy' }), 'due')).toEqual(['2026-03-04']);
});

test.each([
  ['t.csv', 'name,notes\nA,x\nB,"open\nC,x,y\nD,"fine"\n', ['t.csv:3', 't.csv:4']],
  ['t.jsonl', '{"name":"A"}\n{"name":\n7\n{"name":"D"}', ['t.jsonl:2', 't.jsonl:3']],
  ['t.json', '[\n{"name":"A"},\n{"name":oops},\n{"name":"D"},\n{"na', ['t.json:3', 't.json:5']],
])('bad records of %s are named, and the rest goes in', async (name, content, lines) => {
  const found = await findings(content, name);
  expect([titles(found), found.skipped]).toEqual([['A', 'D'], lines]);
});

test('rows and values in doubt get a notice', async () => {
  const { notices } = await findings('name,created\nA\ufffd,46125\nTotal,\n');
  expect(notices).toMatch(/cannot be read.*day count.*t.csv:3 looks like totals/);
});

test('JSON may have NaN and a last comma', async () => {
  expect(titles(await findings('{"name":"A,}","size":NaN,}', 't.jsonl'))).toEqual(['A,}']);
});

test('JSON may wrap one array, and long ids keep their digits', async () => {
  const wrapped = '{"meta":{"a":[{}]},"rows":[{"id":12345678901234567891,"name":"A"}]}';
  expect(column(await findings(wrapped, 't.json'), 'record_id')).toEqual(['12345678901234567891']);
  await expect(findings('{"a":[{}],"b":[{}]}', 't.json')).rejects.toThrow('a, b');
});

test('any text survives CSV and JSON', async () => {
  const text = fc.string({ unit: fc.constantFrom(...'a,;" \n\\[]{}é') }).map((inner) => `x${inner}x`);
  const check = async (bodies) => {
    const csv = `id,body\n${bodies.map((body, id) => `${id},"${body.replaceAll('"', '""')}"\n`).join('')}`;
    const json = JSON.stringify(bodies.map((body, id) => ({ id, body })));
    for (const { items } of [await findings(csv), await findings(json, 't.json')])
      expect(items.map(({ body }) => body)).toEqual(bodies);
  };
  await fc.assert(fc.asyncProperty(fc.array(text), check), { numRuns: 30 });
});

test('--map overrides the guess, and lists the columns for an unknown one', async () => {
  expect(titles(await findings(CLEAN, 't.csv', { map: { ID: 'title' } }))).toEqual(['007', '008']);
  await expect(findings(CLEAN, 't.csv', { map: { nmae: 'title' } })).rejects.toMatchObject({
    hint: 'Its columns are: id, name, price, created, notes.',
  });
});

test('control keys are renamed, while private and tags apply', async () => {
  const vault = await vaultWith();
  const table = 'name,review,source_hash,conflict_of,status,private,tags\nA,held,x,y,archived,yes,"big cat, b"\n';
  expect((await sheaf(['import', join(folderWith({ 't.csv': table }), 't.csv'), '--vault', vault.path])).code).toBe(0);
  expect((await vault.list({ tag: 'big-cat' })).notes).toMatchObject([{ title: 'A' }]);
  expect((await vault.export({ tag: 'big-cat' })).privateNotes).toBe(1);
  expect(read(vault.path, 'imports/t/A.md')).toContain('record_review: held');
});

test('inserted and reordered rows change no other note', async () => {
  const vault = await vaultWith();
  const folder = folderWith();
  const run = (rows) =>
    vault.import(join(writeFiles(folder, { 't.csv': `name,notes\n${rows}` }), 't.csv'), { prune: true });
  await run('A,1\nB,2\nB,3\n');
  expect(await run('B,3\nA,new\nB,2\nA,1\n')).toMatchObject({ added: 1, updated: 0, unchanged: 3, archived: 0 });
  expect(await run('')).toMatchObject({ archived: 0 });
});
