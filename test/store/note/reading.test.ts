import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { parseDate } from '../../../lib/store/note/dates.ts';
import { decode, encodeLike } from '../../../lib/store/note/encoding.ts';
import { parseNote } from '../../../lib/store/note/note.ts';
import { splitPassages } from '../../../lib/store/note/passages.ts';
import { safeName } from '../../../lib/store/note/paths.ts';
import { deriveTitle } from '../../../lib/store/note/title.ts';
import { stripSecrets } from '../../../lib/store/secrets/strip.ts';

const withYaml = (yaml) => parseNote('n.md', `---\n${yaml}\n---\nBody\n`);

describe('frontmatter', () => {
  test.each([
    '',
    'Text\n',
    '---\nText after a rule\n',
    '---\nProse\n---\nMore\n',
    '---js\n{a: process.exit(1)}\n---\n',
  ])('%j is all body', (text) => {
    const { body, properties, problem } = parseNote('n.md', text);
    expect([body, properties, problem]).toEqual([text, {}, undefined]);
  });

  test.each([
    ['title: 2026-06-03', { title: '2026-06-03' }],
    ['title: true', { title: 'true' }],
    ['title: 1.10', { title: '1.10' }],
    ['id: 007', { id: '007' }],
    ['tags: a, b', { tags: ['a', 'b'] }],
    ['Tags: "#a"', { tags: ['a'] }],
    ['tags: #a #b', { tags: ['a', 'b'] }],
    ['tags: [#a, #b]', { tags: ['a', 'b'] }],
    ['tags: [a, #b]', { tags: ['a', 'b'] }],
    ['tags:\n  - #a\n  - b', { tags: ['a', 'b'] }],
    ['tags: [a] # a comment', { tags: ['a'] }],
    ['status: [deprecated]', { status: undefined }],
    ['importance: 0,5', { importance: 0.5 }],
    ['title: A\ntitle: B', { title: 'B' }],
    ['private: ture', { private: true }],
    ['---x: 1\nprivate: true', { private: true }],
  ])('reads %j', (yaml, summary) => {
    expect(withYaml(yaml)).toMatchObject({ summary, body: 'Body\n' });
    expect(withYaml(yaml).problem).toBeUndefined();
  });

  test.each(['a: [1', 'created: {{date}}', 'a: b: c', 'a: &x [*x]', 'a:\n\t- b'])(
    'keeps the other keys beside %j',
    (yaml) => {
      expect(withYaml(`${yaml}\ntitle: Kept`)).toMatchObject({
        summary: { title: 'Kept' },
        problem: expect.any(String),
      });
    },
  );

  test('reads an unquoted wikilink as a link', () => {
    expect(withYaml('up: [[Home]]').properties).toEqual({ up: '[[Home]]' });
  });
});

describe('encodings', () => {
  const latin = '# Café\n\nA résumé, “quoted”.\n';
  const russian = '# Заметка\n\nМы решили хранить все заметки в обычных файлах, потому что так проще.\n';
  const japanese = '# 会議のメモ\n\nこれは日本語の文章です。すべてのノートをファイルに保存することにしました。\n';
  test.each([
    ['BOM', latin, (text) => Buffer.from(`\ufeff${text}`)],
    ['CRLF', latin, (text) => Buffer.from(text.replaceAll('\n', '\r\n'))],
    ['mixed line ends', latin, (text) => Buffer.from(text.replace('\n\n', '\n\r\n'))],
    ...['utf-16le', 'utf-16be'].flatMap((name) =>
      [true, false].map((addBOM) => [`${name}, BOM ${addBOM}`, latin, (text) => iconv.encode(text, name, { addBOM })]),
    ),
    ['Windows-1252', latin, (text) => iconv.encode(text, 'windows-1252')],
    ['Windows-1251', russian, (text) => iconv.encode(text, 'windows-1251')],
    ['Shift-JIS', japanese, (text) => iconv.encode(text, 'shift_jis')],
  ])('%s is read, and kept by an edit', (_, text, save) => {
    expect(decode(save(text), 'n.md').text).toBe(text);
    expect(encodeLike(save(text), `${text}More\n`, 'n.md')).toEqual(save(`${text}More\n`));
  });

  test('refuses text that the code page cannot hold, and binary files', () => {
    expect(() => encodeLike(iconv.encode(latin, 'windows-1252'), '🐘', 'n.md')).toThrow('cannot hold');
    expect(() => decode(Buffer.alloc(100), 'n.md')).toThrow('binary');
  });
});

describe('dates', () => {
  test.each([
    '2026-05-21',
    '2026/5/21',
    '20260521',
    '21.05.2026',
    '21/05/2026',
    '5/21/26',
    'May 21st, 2026',
    'Thu, 21 May 2026',
    '21-May-26',
    '2026年5月21日',
    '[[2026-05-21]]',
  ])('%s is a day', (text) => {
    expect(parseDate(text)).toEqual({ start: Date.UTC(2026, 4, 21), end: Date.UTC(2026, 4, 22) });
  });
  test.each(['2026-05-21T14:30:00.000Z', '2026-05-21 16:30 +02:00', 'May 21, 2026 at 2:30 PM', '1779373800'])(
    '%s is a moment',
    (text) => {
      expect(parseDate(text).start).toBe(Date.UTC(2026, 4, 21, 14, 30));
    },
  );
  test.each([
    ['03/04/2026', 'ambiguous'],
    ['2026-02-30', undefined],
    ['2026-05-21 27:80', undefined],
    ['soon', undefined],
  ])('%s gives %s', (text, result) => {
    expect(parseDate(text)).toBe(result);
  });
});

test('passages follow the headings', () => {
  const { body, outline } = parseNote('n.md', 'Intro\n# A\n## B ##\nText\n## C#\nMore\n');
  expect(
    splitPassages(body, outline.headings).map(({ heading, start, end }) => [heading, body.slice(start, end)]),
  ).toEqual([
    ['', 'Intro\n'],
    ['B', '# A\n## B ##\nText\n'],
    ['C#', '## C#\nMore\n'],
  ]);
});

test.each([
  ['# The **plan**\nText', 'The plan'],
  ['We use pnpm. It is fast.', 'We use pnpm'],
  ['- Use v2.3, e.g. in CI #tools', 'Use v2.3, e.g. in CI'],
  ['<!-- draft -->\nShown', 'Shown'],
  ['', 'Untitled'],
])('the title of %j is %j', (body, title) => expect(deriveTitle(body)).toBe(title));

test.each([
  ['../../x', 'x'],
  ['CON', 'CON_'],
  ['nul.txt', 'nul_.txt'],
  ['a/b: c?', 'a b c'],
  ['...', 'Untitled'],
  ['🐘', '🐘'],
])('the safe name of %j is %j', (title, name) => expect(safeName(title)).toBe(name));

describe('secrets', () => {
  test('leaves a tag in code alone', () => expect(stripSecrets('The `<private>` tag')).toBe('The `<private>` tag'));
  test.each([
    ['a<private>b</private>c', 'ac'],
    ['a<PRIVATE>b<private>c</private>d</private>e', 'ae'],
    ['a<private>b', 'a'],
  ])('drops the span in %j', (text, rest) => expect(stripSecrets(text)).toBe(rest));
});

test.each([
  ['a %%b [[X]]%% c', 'a c'],
  ['a <!-- #b\n\n --> c', 'a c'],
  ['a <private>[[X]]</private> c', 'a c'],
  ['a %% b', 'a'],
  ['100%% sure', '100%% sure'],
  ['`%%` a `%%`', '`%%` a `%%`'],
])('%j shows %j', (text, shown) => {
  const { visible, outline } = parseNote('n.md', text);
  expect([visible.replace(/\s+/g, ' ').trim(), outline.links, outline.tags]).toEqual([shown, [], []]);
});
