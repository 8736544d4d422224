import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lineFinder } from '../../../lib/base/lines.ts';
import { lineAt } from '../../../lib/base/strings.ts';
import { entryOf } from '../../../lib/store/index/entry.ts';
import { parseNote } from '../../../lib/store/note/note.ts';
import { wordingOf } from '../../../lib/store/note/wording.ts';
import { folderWith, read, vaultWith } from '../../support/vaults.ts';

const base64 = (bytes) => createHash('shake256', { outputLength: bytes }).update('seed').digest('base64');
const wrapped = (text, between = '\n') => text.match(/.{1,76}/g).join(between);
const DATA = base64(3001);
const wordsOf = (text) => wordingOf(parseNote('a.md', text)).text.replace(/\s+/g, ' ');

test.each([
  ['an image', `![a](data:image/png;base64,${DATA}) b`, '![a](…) b'],
  ['a small image', `<img src="data:image/gif;base64,${base64(90)}">`, '<img src="…">'],
  ['a definition', `[image1]: <data:image/png;base64,${DATA}>`, '[image1]: <…>'],
  ['escaped text', `![](data:image/svg+xml;charset=utf-8,${'%3Cg/%3E'.repeat(20)})`, '![](…)'],
  ['a bare run', `a "${DATA}" b`, 'a "…" b'],
  ['wrapped lines', `a\n${wrapped(DATA)}\nb`, 'a … b'],
  ['quoted lines', `> ${wrapped(DATA, '\n> ')}\n\nb`, '> … b'],
])('%s is left out', (_, text, words) => expect(wordsOf(text)).toBe(words));

test.each([
  ['an example', 'data:text/plain;base64,SGVsbG8='],
  ['a public key', `ssh-rsa ${base64(400)}`],
  ['checksums', `${createHash('sha256').digest('hex')}\n`.repeat(30)],
  ['the inside of a credential', `-----BEGIN ${'PRIVATE'} KEY-----\n${wrapped(DATA)}\n-----END PRIVATE KEY-----`],
])('%s stays', (_, text) => expect(wordsOf(text)).toBe(text.replace(/\s+/g, ' ')));

test('what the index keeps of a note does not grow with its data', () => {
  const entryWith = (data) => {
    const text = `---\ncover: data:image/png;base64,${data}\n---\n# A\n\n![a](data:image/png;base64,${data}) [b](c.md)\n`;
    const { terms, lengths, passageStarts } = entryOf(parseNote('a.md', text), '');
    return { terms, lengths, passageStarts };
  };
  expect(entryWith(base64(100_000))).toEqual(entryWith(base64(100)));
});

test('the wording keeps every line and every heading, and its passages cover it', () => {
  const piece = fc.constantFrom('a ', '\n', '\n\n', '\n# B ', '%%c%%', 'title:: d', "import 'e'", DATA, wrapped(DATA));
  const keepsShape = (pieces) => {
    const note = parseNote('a.mdx', pieces.join(''));
    const { text, headings, passages } = wordingOf(note);
    expect(text.split('\n')).toHaveLength(note.body.split('\n').length);
    expect(passages.map(({ start, end }) => text.slice(start, end)).join('')).toBe(text);
    expect(headings.map(({ start }) => [lineFinder(text)(start), text.slice(start).trimStart()[0]])).toEqual(
      note.outline.headings.map(({ start }) => [lineAt(note.body, start), '#']),
    );
  };
  fc.assert(fc.property(fc.array(piece), keepsShape), { seed: 1, numRuns: 200 });
});

test('hits, contexts and the built index have the words around the data, and a page keeps its code', async () => {
  const text = `The pump.\n\n![plan](data:image/png;base64,${base64(9000)})\n\n~~~\n${wrapped(DATA)}\n~~~\n\n## Parts\n\nA gasket.\n`;
  const vault = await vaultWith({ 'Pump.md': text });
  expect((await vault.search('gasket')).hits).toMatchObject([
    { heading: 'Parts', line: lineAt(text, text.indexOf('A gasket')) },
  ]);
  const start = DATA.slice(0, 20);
  expect((await vault.context('pump plan')).text).not.toContain(start);
  expect((await vault.show('Pump')).body).toBe(text);
  const out = folderWith();
  await vault.build({ out, site: true, singleFile: true });
  expect(read(out, 'index.json')).not.toContain(start);
  expect(read(out, 'Pump.html')).toContain(wrapped(DATA));
});
