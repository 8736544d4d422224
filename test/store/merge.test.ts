import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mergeFile } from '../../lib/store/merge/file.ts';
import { mergeLines } from '../../lib/store/merge/lines.ts';
import { mergeProperties } from '../../lib/store/merge/properties.ts';

const merge = (base, a, b, path = 'Note.md') =>
  mergeFile(path, Buffer.from(base), [Buffer.from(a), Buffer.from(b)], '');

test.each([
  ['neighbouring lines', 'a\nb\n', 'A\nb\n', 'a\nB\n', 'A\nB\n'],
  ['two additions at the end', 'a', 'a\nb', 'a\nc', 'a\nb\nc\n'],
  ['one addition made twice', 'a\n', 'a\nb\n', 'a\nb\nc\n', 'a\nb\nc\n'],
  ['an edit and a deletion', 'a\nb\nc\n', 'a\nc\n', 'a\nB\nc\n', 'a\nB\nc\n'],
  ['an edited last line and an addition', 'a\n', 'A\n\nb\n', 'a\n\nc\n', 'A\n\nb\n\nc\n'],
])('merges %s', (_, base, first, second, text) => {
  expect(mergeLines(base, first, second)).toEqual({ text });
});

test('both versions of a clash hold the changes that do not clash', () => {
  expect(mergeLines('a\n\nb\n', 'x\n\nb\n', 'y\n\nB\n')).toEqual({ text: 'x\n\nB\n', alternative: 'y\n\nB\n' });
});

test('properties merge by key, lists as sets, and the later date wins', () => {
  const { value, alternative } = mergeProperties(
    { tags: ['a', 'b'], updated: '2020-01-01', owner: 'Ann' },
    { tags: ['b', 'c'], updated: '2021-01-01' },
    { tags: ['a', 'b', 'd'], updated: '2022-01-01', owner: 'Bo' },
  );
  expect(value).toEqual({ tags: ['b', 'c', 'd'], updated: '2022-01-01', owner: 'Bo' });
  expect(alternative).toEqual(value);
});

test('a clash keeps the later version, and holds the other without its id', () => {
  const note = (year, body) => `---\nid: x1\nupdated: ${year}-01-01\n---\n${body}\n`;
  const { bytes, copies } = merge(note(2020, 'old'), note(2021, 'early'), note(2022, 'late'));
  expect(String(bytes)).toBe(note(2022, 'late'));
  expect(copies[0][0]).toMatch(/^Note \(conflict \w{6}\)\.md$/);
  expect(String(copies[0][1])).toMatch(/^---\nupdated.*review: held.*\nearly\n$/s);
});

const ENCODINGS = {
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
};
test.each(Object.keys(ENCODINGS))('keeps %s', (name) => {
  const [base, a, b, both] = ['café\nb\n', 'Café\nb\n', 'café\nB\n', 'Café\nB\n'].map(ENCODINGS[name]);
  expect(merge(base, a, b)).toEqual({ bytes: both, copies: [] });
});

test('keeps an encoding that one side changed', () => {
  for (const line of 'BCDEFG') {
    const { bytes } = merge(ENCODINGS['UTF-16']('a\nb\n'), 'A\nb\n', ENCODINGS['UTF-16'](`a\n${line}\n`));
    expect(String(bytes)).toBe(`A\n${line}\n`);
  }
});

const heads = fc.constantFrom(
  '',
  '---\ntags: [a]\n---\n',
  '---\ntags: [b]\nx: 1\n---\n',
  '---\n# why\nx: 2\n---\n',
  '---\nx: [\n---\n',
);
const note = (own) =>
  fc
    .tuple(
      heads,
      fc.array(fc.constantFrom('', 'p', 'q', 'r', 's', ...own), { maxLength: 10 }),
      fc.constantFrom('', '\n'),
    )
    .map(([head, lines, end]) => head + lines.join('\n') + end);

test('any merge is symmetric, has no markers and keeps every added line', () => {
  const property = fc.property(note([]), note(['A1', 'A2', 'A3']), note(['B1', 'B2', 'B3']), (base, a, b) => {
    const merged = merge(base, a, b);
    expect(merge(base, b, a)).toEqual(merged);
    const lines = [merged.bytes, ...merged.copies.map(([, bytes]) => bytes)].join('\n').split('\n');
    expect(lines.join('\n')).not.toMatch(/^[<=>]{7}/m);
    const added = `${a}\n${b}`.split('\n').filter((line) => /^\w+$/.test(line) && !base.split('\n').includes(line));
    expect(lines).toEqual(expect.arrayContaining(added));
  });
  fc.assert(property, { numRuns: 200 });
});

test('two edits of a picture that would not parse together are a clash', () => {
  const picture = (...lines) => Buffer.from(['<svg>', ...lines, '</svg>', ''].join('\n'));
  const base = picture('<a/>', '<b/>', '<c/>', '<d/>');
  const first = picture('<g>', '<a/>', '<b/>', '<c/>', '</g>', '<d/>');
  const second = picture('<a/>', '<mask>', '<b/>', '<c/>', '<d/>', '</mask>');
  const { bytes, copies } = mergeFile('plan.svg', base, [first, second], '');
  expect([bytes, copies[1][1]].map(String).sort()).toEqual([first, second].map(String).sort());
});
