import { expect, test } from 'vitest';
import { setProperties } from '../../../lib/store/note/frontmatter/edit.ts';
import { folderWith, found, open, read, vaultWith } from '../../support/vaults.ts';

test.each([
  ['a: 1 # why\nb: 2', { a: 3 }, 'a: 3 # why\nb: 2'],
  ['a: # why\nb: 2', { a: 3 }, 'a: 3 # why\nb: 2'],
  ["a: 'x'", { a: 'y' }, "a: 'y'"],
  ['Tags: [a]', { tags: ['a', 'b'] }, 'Tags: [a, b]'],
  ['tags:\n- a\nb: 2', { tags: ['c'] }, 'tags:\n- c\nb: 2'],
  ['tags: #a #b', { tags: 'c' }, 'tags: c'],
  ['tags: [#a, #b]\nb: 2', { b: 3 }, 'tags: [#a, #b]\nb: 3'],
  ['a: |\n  text\n# kept\nb: 2', { a: undefined }, '# kept\nb: 2'],
  ['a:\n  x: 1\n# kept\nb: 2', { a: undefined }, '# kept\nb: 2'],
  ['{"a": 1}', { a: 2 }, '{"a": 2}'],
])('%j with %j', (before, changes, after) => {
  expect(setProperties(`---\n${before}\n---\nBody`, changes, 'n.md')).toBe(`---\n${after}\n---\nBody`);
});

test.each([
  ['malformed YAML', 'a: [1'],
  ['a placeholder', 'created: {{date}}'],
  ['over 256 KB', `a: ${'é'.repeat(140_000)}`],
  ['over 64 levels', `a: ${'[1, '.repeat(70)}${']'.repeat(70)}`],
  ['thousands of levels', `a: ${'['.repeat(40_000)}`],
  ['over 100 aliases', `a: &x [1]\nb: [${'*x, '.repeat(110)}]`],
])('frontmatter with %s: found, named, and its keys not edited', async (_, yaml) => {
  const text = `---\n${yaml}\n---\nwalrus\n`;
  const folder = folderWith({ 'odd.md': text });
  const vault = await open(folder);
  expect(await found(vault, 'walrus')).toEqual(['odd.md']);
  expect(JSON.stringify((await vault.doctor()).problems)).toContain('odd.md');
  await expect(vault.edit('odd.md', { set: { b: 1 } })).rejects.toThrow('Cannot change the properties');
  expect(read(folder, 'odd.md')).toBe(text);
});

test('a note over 10 MB is skipped and named, and none is written', async () => {
  const huge = 'walrus '.repeat(1_500_000);
  const vault = await open(folderWith({ 'huge.md': huge, 'n.md': '' }));
  expect(await found(vault, 'walrus')).toEqual([]);
  expect(JSON.stringify((await vault.doctor()).problems)).toContain('huge.md');
  await expect(vault.edit('n.md', { append: huge })).rejects.toThrow('10 MB');
});

test.each([
  [{ section: 'a', append: '- two' }, '# A\n\n- one\n- two\n\n# B\n\nold\n'],
  [{ section: '# B', replace: 'new' }, '# A\n\n- one\n\n# B\n\nnew\n'],
  [{ append: 'end' }, '# A\n\n- one\n\n# B\n\nold\n\nend\n'],
  [{ set: { pinned: true } }, '---\npinned: true\n---\n# A\n\n- one\n\n# B\n\nold\n'],
])('the edit %j keeps BOM and CRLF', async (input, after) => {
  const saved = (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`;
  const folder = folderWith({ 'n.md': saved('# A\n\n- one\n\n# B\n\nold\n') });
  await (await open(folder)).edit('n.md', input);
  expect(read(folder, 'n.md')).toBe(saved(after));
});

test('an absent or repeated heading, or an old hash, is refused with what to use', async () => {
  const vault = await open(folderWith({ 'n.md': '# A\n## X\none\n# B\n## X\ntwo\n' }));
  const { hash, body } = await vault.show('n.md', { section: 'B#X' });
  expect(body).toBe('## X\ntwo\n');
  const edit = (input) => expect(vault.edit('n.md', { append: 'x', ...input })).rejects;
  await edit({ section: 'Z' }).toMatchObject({ hint: 'Its headings: "A", "X", "B", "X".' });
  await edit({ section: 'X' }).toMatchObject({ hint: 'Name one of: "A#X", "B#X".' });
  await edit({ ifHash: 'old' }).toThrow(hash);
});

test('adding a title twice never overwrites', async () => {
  const vault = await vaultWith();
  const add = (body) => vault.add({ title: '../../x', body });
  expect(await add('one')).toMatchObject({ path: 'notes/x.md', existing: false });
  expect(await add('two')).toMatchObject({ path: 'notes/x 2.md', existing: false });
  expect(await add('one')).toMatchObject({ path: 'notes/x.md', existing: true });
});

test('show says when it guessed the encoding', async () => {
  const warnings = [];
  const folder = folderWith({ 'n.md': Buffer.from('Café', 'latin1') });
  const vault = await open(folder, { onWarning: (message) => warnings.push(message) });
  expect((await vault.show('n.md')).body).toBe('Café');
  expect(warnings.join()).toContain('read as windows-1252');
});
