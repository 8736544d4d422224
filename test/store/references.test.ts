import fc from 'fast-check';
import { expect, test } from 'vitest';
import { asProse } from '../../lib/store/links/as-prose.ts';
import { retargetCanvas } from '../../lib/store/links/canvas.ts';
import { folderWith, git, open, read, vaultWith } from '../support/vaults.ts';

const FENCE = '```';
const fenced = (info, text, fence = FENCE) => `${fence}${info}\n${text}\n${fence}\n`;
/** `OLD` stands for an address, and `NAME` for the name in a wikilink. */
const filled = (text, address, name) => text.replaceAll('OLD', address).replaceAll('NAME', name);

const REFERENCES = [
  '---\nrelated: "[the pump](OLD)"\nup: "[[NAME]]"\n---\n',
  "---\na:\n  b:\n\n      - '[p](OLD#seal)'\n---\n",
  '---\nbanner: "<a href=\\"OLD\\">p</a>"\n---\n',
  '+++\nrelated = "[p](OLD)"\n+++\n',
  '!!! note\n\n    Read [p](OLD) first.\n\n    ???+ tip "More"\n\n        [[NAME]]\n',
  '=== "Tab"\n\n    [p](OLD)\n',
  `${fenced('ad-note', 'title: [[NAME]]\n[p](OLD)')}\n[[NAME]]`,
  fenced('ad-note', fenced('ad-tip', '[[NAME]]'), '````'),
  '> ```ad-note\n> [[NAME]]\n> ```\n> [[NAME]]\n',
  '~~~ad-note\n[[NAME]]',
  fenced('{warning}', '[p](OLD)'),
  '<a class="x" href="OLD?plain=1#seal">p</a> <video poster=OLD src=\'OLD\'>',
  '[p][a] [b]\n\n> [a]: OLD "Title"\n\n[b]:\n  OLD\n',
  '%% [[NAME]] %%\n\n<!--\n[p](OLD) <a href="OLD">p</a>\n\n[a]: OLD\n-->\n',
  '<private>[p](OLD) and [[NAME|it]]</private>',
];
const NO_REFERENCES = [
  fenced('html', '<a href="Pump.md">p</a>\n[a]: Pump.md\n[[Pump]]'),
  '`<img src="Pump.md">` %% `[[Pump]]` %%\n\n    [p](Pump.md)\n',
  fenced('md', `${fenced('ad-note', '[[Pump]]')}\n!!! note\n\n    [[Pump]]`, '````'),
  fenced('ad-note', `\`[[Pump]]\`\n${fenced('js', '[[Pump]]')}`, '````'),
  '!!! note\n\n    ```\n    [[Pump]]\n    ```\n',
  '[Warning]: Pump is leaking.\n',
  '<a href="https://example.com/Pump.md">p</a>',
];
const asNotes = (texts, name) => Object.fromEntries(texts.map((text, at) => [`${name}${at}.md`, text]));

test('every form of reference follows a move, and code stays', async () => {
  const written = REFERENCES.map((text) => filled(text, 'Pump.md', 'Pump'));
  const folder = folderWith({ 'Pump.md': '', ...asNotes(written, 'n'), ...asNotes(NO_REFERENCES, 'code') });
  const { relinked } = await (await open(folder)).move('Pump.md', 'gear/Water pump.md');
  expect(REFERENCES.map((_, at) => read(folder, `n${at}.md`))).toEqual(
    REFERENCES.map((text) => filled(text, 'gear/Water%20pump.md', 'Water pump')),
  );
  expect(NO_REFERENCES.map((_, at) => read(folder, `code${at}.md`))).toEqual(NO_REFERENCES);
  expect(relinked).toEqual(Object.keys(asNotes(written, 'n')).sort());
});

test('every relative reference out of a moved note follows', async () => {
  const text = REFERENCES.filter((form) => !form.includes('NAME'));
  const folder = folderWith({
    'img/p.png': '',
    ...asNotes(
      text.map((form) => filled(form, 'img/p.png')),
      'n',
    ),
  });
  const vault = await open(folder);
  for (const [at, form] of text.entries()) {
    await vault.move(`n${at}.md`, 'gear/');
    expect(read(folder, `gear/n${at}.md`)).toBe(filled(form, '../img/p.png'));
  }
});

test('addresses of folders, and of files that are not indexed, follow too', async () => {
  const folder = folderWith({
    'src/a.ts': '',
    'v/.hidden/p.png': '',
    'v/n.md': '[a](../src/a.ts) [b](.hidden/) [c](gone)',
  });
  await (await open(`${folder}/v`)).move('n.md', 'gear/');
  expect(read(folder, 'v/gear/n.md')).toBe('[a](../../src/a.ts) [b](../.hidden/) [c](gone)');
});

test('a name with quotes breaks neither a property nor an attribute', async () => {
  const folder = folderWith({ 'P.md': '', 'n.md': "---\na: '[p](P.md)'\n---\n<a href='P.md'>p</a>" });
  const vault = await open(folder);
  await vault.move('P.md', "Al's.md");
  expect(read(folder, 'n.md')).toBe("---\na: '[p](Al%27s.md)'\n---\n<a href='Al%27s.md'>p</a>");
  await vault.move("Al's.md", 'P.md');
  expect(read(folder, 'n.md')).toBe("---\na: '[p](P.md)'\n---\n<a href='P.md'>p</a>");
});

test('cards follow in the same commit, no other byte changes, and a broken canvas is named', async () => {
  const board = String.raw`{ "nodes":[ {"type":"file","file":"OLD","subpath":"#Seal","x":1.50},
	{"type":"file","file":"a/Pump.md"}, {"type":"text","text":"caf\u00e9 🐘\n\"[[NAME]]\" \/ Pump.md"}],"edges":[]}`;
  const files = { 'Pump.md': '', 'a/Pump.md': '', 'Board.canvas': filled(board, 'Pump.md', 'Pump') };
  const vault = await vaultWith({ ...files, 'Empty.canvas': '', 'Broken.canvas': '{"nodes":[' });
  expect(await vault.move('Pump.md', 'gear/Water pump.md')).toMatchObject({
    relinked: ['Board.canvas'],
    warnings: [expect.stringContaining('Broken.canvas')],
  });
  expect(read(vault.path, 'Board.canvas')).toBe(filled(board, 'gear/Water pump.md', 'Water pump'));
  expect(git(vault.path, 'status', '--porcelain')).toBe('');
});

test('a text card keeps whatever stands around its link', () => {
  const words = fc.string({ unit: fc.constantFrom('a', ' ', '"', '\\x', '\n', '🐘', '\u2028', '\u0001', '/') });
  const canvas = (text) => JSON.stringify({ nodes: [{ text }] }, null, '\t');
  fc.assert(
    fc.property(words, words, (before, after) => {
      const bytes = Buffer.from(canvas(`a${before}\nx [[Old]]${after}`));
      const edited = retargetCanvas(bytes, { file: () => undefined, link: () => 'New' });
      expect(edited.toString()).toBe(canvas(`a${before}\nx [[New]]${after}`));
    }),
  );
});

test('opening admonitions and comments keeps every offset', () => {
  const parts = [FENCE, '~~~', 'ad-note', '\n', '> ', '- ', '    ', '!!! note', '=== "a"', '%%', '<private>', '[[A]]'];
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...parts), maxLength: 30, size: 'max' }), (text) => {
      const prose = asProse(text);
      expect([prose.length, prose.indexOf('[[A]]')]).toEqual([text.length, text.indexOf('[[A]]')]);
    }),
    { numRuns: 1000 },
  );
});

test("no form of reference gives a private note's name to an agent", async () => {
  const written = REFERENCES.map((text) => filled(text, 'Walrus.md', 'Walrus'));
  const folder = folderWith({ 'Walrus.md': '---\nprivate: true\n---\n', ...asNotes(written, 'n') });
  const agent = await open(folder, { agent: true });
  for (const at of written.keys()) expect(JSON.stringify(await agent.show(`n${at}.md`))).not.toContain('Walrus');
});
