import fc from 'fast-check';
import { expect, test } from 'vitest';
import { unclosedMark } from '../../../lib/store/gate/unclosed.ts';
import { LinkResolver } from '../../../lib/store/links/resolver.ts';
import { mergeNoteTexts } from '../../../lib/store/merge/note.ts';
import { withoutHidden } from '../../../lib/store/note/markdown/without-hidden.ts';
import { parseNote } from '../../../lib/store/note/note.ts';
import { wordingOf } from '../../../lib/store/note/wording.ts';
import { folderWith, found, read, vaultWith } from '../../support/vaults.ts';

const wordsOf = (text, path = 'a.mdx') => wordingOf(parseNote(path, text)).text.trim();

test.each([
  'import Tabs from "@theme/Tabs";',
  "import './a.css'\nimport * as b from 'b'",
  "import {\n  A,\n\n  B,\n} from 'a'",
  "export const meta = {\n  colour: ' #fff }',\n\n  // it's {\n  size: 1, /* ( */\n}",
  'export const sample = `\n\n# No heading\n\n`',
  "export default function Page({ children }) {\n\n  return <p>It's {children}, isn't it</p>\n\n}",
  "export { a } from 'a'",
  'export const open = {',
])('%j is no part of what an MDX note says', (code) => {
  expect(wordsOf(`${code}\n\nText`)).toBe('Text');
  expect(wordsOf(`# Top\n${code}\n\nText`)).toMatch(/^# Top\n+Text$/);
  expect(parseNote('a.mdx', code).summary).toMatchObject({ title: 'a', tags: [] });
  expect(wordsOf(code, 'a.md')).toBe(code);
});

test.each([
  "```js\n\nimport a from 'a'\n```",
  "You can\nimport a from 'a' too.",
  'import duties rose, and\n\nexport fell.',
  "- import a from 'a'",
])('%j is text', (text) => expect(wordsOf(text)).toBe(text));

test.each([
  'a {/* x */} b',
  '{/*x*/}',
  '{ /* x */ }',
  '{\n  /** x\n\n  x */\n}',
  '{/* x */ /* x */}',
  '{/* x */ value}',
  '<Tabs>\n  <Tab>\n\n    {/* x */}\n\n    { /* x */ }',
  '{/* it`s */} and {/* it`s x */}',
  '{/*\n```\n*/}\n\n{/* x */}',
  '%% it`s %% {/* x ` */}',
  '{/* a %% x */} x %%',
  '{/* x\n\nx',
])('hides every x in %j', (text) => expect(withoutHidden(text)).not.toContain('x'));

test.each([
  '`{/* a */}`',
  '```jsx\n{/* a */}\n```',
  '    catch { /* ignore */ }',
  'Match {/*.js,/**/*.ts} or {/*,/a}.',
  '/* a */',
])('%j holds no comment', (text) => expect(withoutHidden(text)).toBe(text));

test('a comment that is never closed is named', () => {
  expect(unclosedMark(parseNote('a.mdx', 'a\n\n{/* b'))).toMatchObject({
    line: 3,
    cure: expect.stringContaining('*/}'),
  });
});

test('a comment between any other marks stays hidden', () => {
  const piece = fc.constantFrom('a', ' ', '\n', '\n\n', '    ', '{', '}', '<Tab>', '- ', '> ', '%%', '{/* ` */}');
  const text = fc.array(piece, { maxLength: 10 }).map((pieces) => pieces.join(''));
  fc.assert(
    fc.property(text, text, (before, after) => !withoutHidden(`${before}{/* x */}${after}`).includes('x')),
    { seed: 1, numRuns: 500 },
  );
});

test('a merge keeps a line hidden whose comment the other side removed', () => {
  const base = 'Top\n\n{/*\nthe code is 1111\n*/}\n\nEnd\n';
  const { text, alternative = '' } = mergeNoteTexts('a.mdx', base, 'Top\n\nEnd\n', base.replace('1111', '4711'));
  expect(text + alternative).toContain('4711');
  expect(withoutHidden(text) + withoutHidden(alternative)).not.toContain('4711');
});

test.each([
  ['export const meta = { title: "A", draft: true };', { unpublished: 'draft' }],
  ['export const meta = {\n  private: true,\n};', { private: true, doubt: 'it says "private: true" in an export' }],
  ['export const published = false;', { unpublished: 'published = false' }],
  ["import A from 'a'\n\n---\ndraft: true\n---", { unpublished: 'draft' }],
  ['{/* Generated. */}\n---\nprivate: true\n---', { private: true }],
  ['export const rows = [{ hidden: true, draft: false }]', { private: undefined, unpublished: undefined }],
])('%j marks its note %j', (text, marks) => expect(parseNote('a.mdx', `${text}\n\nText`).summary).toMatchObject(marks));

test('an exported mark still counts once the note is called .md', () => {
  expect(parseNote('a.md', '# A\n\nexport const meta = { draft: true }').summary.unpublished).toBe('draft');
  expect(parseNote('a.md', '```js\nexport const meta = { draft: true }\n```').summary.unpublished).toBeUndefined();
});

test('a link chooses between two notes of one name by its extension', () => {
  const resolver = new LinkResolver([{ path: 'docs/a.mdx' }, { path: 'docs/a.md' }]);
  const targets = ['a', 'a.md', 'a.mdx', 'docs/a', 'docs/a.mdx'];
  expect(targets.map((target) => resolver.resolve({ target, kind: 'wiki' }, 'b.md'))).toEqual(
    ['md', 'md', 'mdx', 'md', 'mdx'].map((extension) => `docs/a.${extension}`),
  );
});

const SETUP = `---
title: Setup
---
import Tabs from "@theme/Tabs";
import Part from './part.mdx';
import Plan from './takeover.mdx';

Install the walrus driver. {/* Ask the narwhal. */}

<Tabs>
  <TabItem value="linux">

    Read [the intro](./intro.md) and [this](./takeover.mdx).

  </TabItem>
</Tabs>
`;
const FILES = {
  'setup.mdx': SETUP,
  'part.mdx': 'A part.\n',
  'takeover.mdx': '---\nprivate: true\n---\nSoon.\n',
  'intro.md': '# Intro\n\nSee [setup](./setup.mdx).\n',
};

test('MDX is searched, quoted and linked without its imports and comments', async () => {
  const vault = await vaultWith(FILES);
  expect((await vault.search('walrus')).hits).toMatchObject([{ path: 'setup.mdx', title: 'Setup', line: 8 }]);
  expect(await found(vault, 'theme narwhal')).toEqual([]);
  const { text } = await vault.context('walrus driver');
  expect(text).toContain('Install the walrus driver.');
  expect(text).not.toMatch(/import|narwhal/);
  expect((await vault.links('intro')).incoming).toMatchObject([{ path: 'setup.mdx' }]);
  const { body } = await vault.show('setup', { as: 'agent' });
  expect(body).toContain('import Tabs');
  expect(body).not.toMatch(/narwhal|takeover/);
});

test('MDX is published as a page', async () => {
  const out = folderWith();
  await (await vaultWith(FILES)).build({ out, site: true, llmsFull: true });
  expect(read(out, 'setup.html')).toContain('Read <a href="intro.html">the intro</a>');
  expect(read(out, 'intro.html')).toContain('<a href="setup.html">setup</a>');
  expect(read(out, 'setup.html') + read(out, 'llms-full.txt')).not.toMatch(/import |narwhal|takeover/);
});

test('publish.exclude keeps all MDX out', async () => {
  const vault = await vaultWith({ ...FILES, 'sheaf.yaml': 'publish:\n  exclude: ["**/*.mdx"]\n' });
  expect((await vault.build({ out: folderWith() })).notes).toBe(1);
});

test('edits and moves change only what they must', async () => {
  const vault = await vaultWith(FILES);
  await vault.edit('setup', { set: { title: 'Set-up' }, append: 'Done.' });
  await vault.move('part', 'parts/small part');
  await vault.move('intro', 'start');
  expect(read(vault.path, 'setup.mdx')).toBe(
    `${SETUP.replace('Setup', 'Set-up').replace('./part', './parts/small part').replace('./intro', './start')}\nDone.\n`,
  );
  expect((await vault.move('setup', 'docs/install')).path).toBe('docs/install.mdx');
  expect(read(vault.path, 'docs/install.mdx')).toContain("from '../parts/small part.mdx';");
  expect(read(vault.path, 'start.md')).toContain('(./docs/install.mdx)');
});
