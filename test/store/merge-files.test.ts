import fc from 'fast-check';
import { parse as parseToml } from 'smol-toml';
import { expect, test } from 'vitest';
import { parse as parseYaml } from 'yaml';
import { mergeFile } from '../../lib/store/merge/file.ts';

/** The file in place, then any copy of it. It also checks that the order of the sides makes no difference. */
function merge(path, ...texts) {
  const [base, a, b] = texts.map((text) => Buffer.from(text));
  const merged = mergeFile(path, base, [a, b], '');
  expect(mergeFile(path, base, [b, a], '')).toEqual(merged);
  return [merged.bytes, ...merged.copies.slice(1).map(([, bytes]) => bytes)].map(String);
}

test.each([
  ['keys on one line', 'a.json', '{"a":1,"b":2}', '{"a":3,"b":2}', '{"a":1,"b":4}', '{"a":3,"b":4}'],
  ['a removed and a new key', 'a.json', '{"a": 1, "b": 2}', '{"b": 2}', '{"a": 1, "b": 2, "c": 3}', '{"b": 2, "c": 3}'],
  ['an edit and a removal', 'a.json', '{"a":{"x":1}}', '{}', '{"a":{"x":2}}', '{"a":{"x":2}}'],
  ['a new order', 'a.json', '{"2":1,"1":1}', '{"1":1,"2":1}', '{"2":5,"1":1}', '{"1":1,"2":5}'],
  ['a new layout', 'a.json', '{"a":1}', '{\n\t"a": 1\n}\n', '{"a":2}', '{\n\t"a": 2\n}\n'],
  ['elements', 'a.json', '["a", "b", "c"]', '["b", "c"]', '["a", "b", "c", "d"]', '["b", "c", "d"]'],
  ['one new element', 'a.json', '["a"]', '["a", "x"]', '["x", "a", "y"]', /^\[("[axy]", ){2}"[axy]"\]$/],
  ['objects with no id', 'a.json', '[{"x":1,"y":1}]', '[{"x":2,"y":1}]', '[{"x":1,"y":3}]', '[{"x":2,"y":3}]'],
  [
    'comments, escapes and big numbers',
    'a.jsonc',
    '// top\n{\n  "n": 12345678901234567890, // big, very\n  "s": "\\u00e9",\n  "f": 1.0 // last\n}\n',
    '// top\n{\n  "n": 12345678901234567891, // big, very\n  /* why */\n  "s": "\\u00e9",\n  "f": 1.0 // last\n}\n',
    '// top\n{\n  "n": 12345678901234567890, // huge\n  "s": "\\u00e9",\n  "f": 1.0, // last\n  "g": 2\n}\n',
    '// top\n{\n  "n": 12345678901234567891, // huge\n  /* why */\n  "s": "\\u00e9",\n  "f": 1.0, // last\n  "g": 2\n}\n',
  ],
  ['JSON under any name', 'a.excalidraw', '{"a":1,"b":2}', '{"a":3,"b":2}', '{"a":1,"b":4}', '{"a":3,"b":4}'],
  ['a style sheet', 'a.css', 'a {}\nb {}', 'A {}\nb {}', 'a {}\nB {}', 'A {}\nB {}'],
  ['CRLF', 'a.ini', 'a\r\nb\r\n', 'A\r\nb\r\n', 'a\r\nB\r\n', 'A\r\nB\r\n'],
  [
    'a new view and a new key of the last one',
    'a.base',
    'views:\n  - name: A\n',
    'views:\n  - name: A\n  - name: B\n',
    'views:\n  - name: A\n    limit: 5\n',
    'views:\n  - name: A\n    limit: 5\n  - name: B\n',
  ],
])('merges %s', (_, path, base, a, b, expected) => {
  expect(merge(path, base, a, b)).toEqual([typeof expected === 'string' ? expected : expect.stringMatching(expected)]);
});

test.each([
  ['one key', 'a.json', '{"a":1}', '{"a":2}', '{"a":3}'],
  ['a colour', 'a.json', '[0,0,0]', '[9,0,0]', '[0,0,9]'],
  ['one element', 'a.json', '["--port","80"]', '["--port","81"]', '["--port","82"]'],
  ['two new orders', 'a.json', '["a","b","c"]', '["c","a","b"]', '["b","a","c"]'],
  ['a key that both add to YAML', 'a.base', 'a: 1\nb: 1\n', 'x: 1\na: 1\nb: 1\n', 'a: 1\nb: 1\nx: 2\n'],
  ['an anchor that goes', 'a.yml', 'a: &x 1\nb: 1\n', 'a: 1\nb: 1\n', 'a: &x 1\nb: *x\n'],
  ['a key of a deleted view', 'a.base', '- n: A\n- n: B\n', '- n: A\n', '- n: A\n- n: B\n  limit: 5\n'],
  ['a key that both add to TOML', 'a.toml', 'a = 1\n', 'a = 1\nx = 1\n', 'a = 1\nx = 2\n'],
  ['a rule that is edited and deleted', 'a.css', 'x\na {\n  b\n}\n', 'x\n', 'x\na {\n  c\n}\n'],
  ['a PDF that reads as text', 'a.pdf', '%PDF-1.4\na\nb\n', '%PDF-1.4\nA\nb\n', '%PDF-1.4\na\nB\n'],
  ['binary data', 'a.dat', '\u0001\na\nb\n', '\u0001\nA\nb\n', '\u0001\na\nB\n'],
])('%s is a clash', (_, path, base, a, b) => {
  expect(merge(path, base, a, b).sort()).toEqual([a, b].sort());
});

test('JSON that one side broke does not stay in place', () => {
  for (const n of '2345') {
    const [sound, broken] = [`{\n"a":${n},\n"b":1\n}`, '{\n"a":1,\n"b":\n}'];
    expect(merge('a.json', '{\n"a":1,\n"b":1\n}', sound, broken)).toEqual([sound, broken]);
  }
});

const card = (id, text = id, x = 0) => ({ id, type: 'text', text, x });
const edge = (fromNode, toNode) => ({ id: fromNode + toNode, fromNode, toNode });
const rows = (list) => (list.length ? `\n${list.map((item) => `\t\t${JSON.stringify(item)}`).join(',\n')}\n\t` : '');
const canvas = (nodes, edges = []) => `{\n\t"nodes":[${rows(nodes)}],\n\t"edges":[${rows(edges)}]\n}`;
const [a, b, c] = [card('a', 'It rains. Stay in.'), card('b'), card('c')];

test.each([
  ['different cards', [[card('a', 'A'), b]], [[a, card('b', 'B')]], [[card('a', 'A'), card('b', 'B')]]],
  [
    'the text and the place of one card',
    [[card('a', 'It snows. Stay in.', 5), b]],
    [[card('a', 'It rains. Go out.'), b]],
    [[card('a', 'It snows. Go out.', 5), b]],
  ],
  ['an edited card that was deleted', [[a]], [[a, card('b', 'B')]], [[a, card('b', 'B')]]],
  ['a deleted card and a new one', [[a]], [[a, b, c]], [[a, c]]],
  ['a new edge to a deleted card', [[a]], [[a, b], [edge('a', 'b')]], [[a, b], [edge('a', 'b')]]],
])('a canvas merges %s', (_, one, other, expected) => {
  expect(merge('Board.canvas', canvas([a, b]), canvas(...one), canvas(...other))).toEqual([canvas(...expected)]);
});

test('what one side hid on a card stays hidden', () => {
  const texts = ['Pin 1234', 'Pin %%1234%%', 'Pin 1234 now'].map((text) => canvas([card('a', text)]));
  for (const version of merge('Board.canvas', ...texts)) expect(version).not.toContain('Pin 1234');
});

const SEEDED = { seed: 15, numRuns: 300 };

test('any merge of canvases parses, has each id once, and leaves no edge dangling', () => {
  const board = fc
    .tuple(fc.shuffledSubarray([...'abcd']), fc.subarray(['ab', 'bc', 'cd', 'da']), fc.nat(3))
    .map(([ids, links, n]) =>
      canvas(
        ids.map((id, index) => card(id, index === n ? `text ${n}` : id)),
        links.filter(([from, to]) => ids.includes(from) && ids.includes(to)).map(([from, to]) => edge(from, to)),
      ),
    );
  const property = fc.property(board, board, board, (...texts) => {
    for (const { nodes, edges } of merge('Board.canvas', ...texts).map((text) => JSON.parse(text))) {
      const ids = nodes.map(({ id }) => id);
      expect(ids).toEqual([...new Set(ids)]);
      expect(ids).toEqual(expect.arrayContaining(edges.flatMap(({ fromNode, toNode }) => [fromNode, toNode])));
    }
  });
  fc.assert(property, SEEDED);
});

const valueWith = (own) =>
  fc.letrec((tie) => ({
    value: fc.oneof({ maxDepth: 3 }, fc.constantFrom('p', 'q', 1, null, ...own), tie('list'), tie('map')),
    list: fc.array(tie('value'), { maxLength: 4 }),
    map: fc.dictionary(fc.constantFrom('id', 'k', 'l'), tie('value'), { maxKeys: 3 }),
  })).map;

test('any merge of JSON parses, and loses no value that a side added', () => {
  const json = (own) => fc.tuple(valueWith(own), fc.nat(2)).map(([value, gap]) => JSON.stringify(value, null, gap));
  const property = fc.property(json([]), json(['A1', 'A2']), json(['B1', 'B2']), (base, one, other) => {
    const versions = merge('a.json', base, one, other);
    for (const text of versions) JSON.parse(text);
    for (const word of (one + other).match(/[AB]\d/g) ?? []) expect(versions.join()).toContain(word);
  });
  fc.assert(property, SEEDED);
});

test.each([
  ['a.base', parseYaml, (key, value) => `${key}:\n  v: ${value}\n`],
  ['a.toml', parseToml, (key, value) => `[${key}]\nv = "${value}"\n`],
])('any merge of %s parses, and loses no value that a side added', (path, parse, entry) => {
  const file = (own) =>
    fc
      .tuple(fc.shuffledSubarray([...'klmn']), fc.nat(4))
      .map(([keys, n]) => keys.map((key, index) => entry(key, index === n ? own : 'p')).join(''));
  const property = fc.property(file('q'), file('A1'), file('B1'), (base, one, other) => {
    const versions = merge(path, base, one, other);
    for (const text of versions) parse(text);
    for (const word of (one + other).match(/[AB]\d/g) ?? []) expect(versions.join()).toContain(word);
  });
  fc.assert(property, SEEDED);
});

test('more edits than an exact diff can take still merge', () => {
  const lines = (...marked) => Array.from({ length: 12_000 }, (_, n) => `${n}${marked.includes(n % 3) ? '!' : ''}\n`);
  const [base, one, other, both] = [lines(), lines(0), lines(1), lines(0, 1)].map((list) => list.join(''));
  expect(merge('a.csv', base, one, other)).toEqual([both]);
});
