import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mergeFile } from '../../lib/store/merge/file.ts';
import { mergeNoteTexts } from '../../lib/store/merge/note.ts';

const merge = (...texts) => mergeNoteTexts('Note.md', ...texts.map((text) => `${text}\n`));
const mergeBytes = (base, a, b, origins) =>
  mergeFile('Note.md', Buffer.from(base), [Buffer.from(a), Buffer.from(b)], '', origins);

test.each([
  ['sentences', 'It rains. We stay in.', 'Snow fell. We stay in.', 'It rains. Go out!', 'Snow fell. Go out!'],
  ['words', 'Ship the app on Monday', 'Test the app on Monday', 'Ship the app on Friday', 'Test the app on Friday'],
  ['an edit and a new sentence', 'One is here.', 'Uno is here.', 'One is here. Two.', 'Uno is here. Two.'],
  ['a deleted sentence and a new one', 'One. Two.', 'One.', 'One. New. Two.', 'One. New.'],
  ['a sentence that is cut in two', 'a b c d e f g', 'a b c d. E f g', 'a b c d e f h', 'a b c d. E f h'],
  [
    'a paragraph that is cut in two',
    'It rains. Go in.',
    'It rains.\n\nGo in.',
    'It rains. Go up.',
    'It rains.\n\nGo up.',
  ],
  ['an edit made on both sides', 'a b c d e f', 'A b c d e f', 'A b c d e F', 'A b c d e F'],
  ['Chinese sentences', '今天下雨。我们在家。', '今天下雪。我们在家。', '今天下雨。我们出门。', '今天下雪。我们出门。'],
  ['Chinese words', '我明天去北京开会', '我后天去北京开会', '我明天去上海开会', '我后天去上海开会'],
  ['Thai', 'วันนี้ฝนตก เราอยู่บ้าน', 'เมื่อวานฝนตก เราอยู่บ้าน', 'วันนี้ฝนตก เราอยู่โรงเรียน', 'เมื่อวานฝนตก เราอยู่โรงเรียน'],
  ['neighbouring ticks', '- [ ] a\n- [ ] b', '- [x] a\n- [ ] b', '- [ ] a\n- [x] b', '- [x] a\n- [x] b'],
  [
    'runs of ticks that overlap',
    '- [ ] a\n- [ ] b\n- [ ] c',
    '- [x] a\n- [x] b\n- [ ] c',
    '- [ ] a\n- [x] b\n- [x] c',
    '- [x] a\n- [x] b\n- [x] c',
  ],
  ['a tick and a label', '- [ ] milk', '- [x] milk', '- [ ] oat milk', '- [x] oat milk'],
  [
    'a new item inside a run of ticks',
    '- [ ] a\n- [ ] b',
    '- [x] a\n- [x] b',
    '- [ ] a\n- [ ] new\n- [ ] b',
    '- [x] a\n- [ ] new\n- [x] b',
  ],
  [
    'a paragraph that is wrapped anew',
    'The pump runs at night and\nrests by day. It is loud.',
    'The old pump runs at night\nand rests by day. It is\nloud.',
    'The pump runs at night and\nrests by noon. It is quiet.',
    'The old pump runs at night\nand rests by noon. It is\nquiet.',
  ],
  [
    'a quotation that is wrapped anew',
    '> one two three\n> four five',
    '> one two\n> three four five',
    '> one two THREE\n> four five',
    '> one two\n> THREE four five',
  ],
  ['neighbouring cells', '| Ann | 1 | 1 |', '| Ann | 2 | 1 |', '| Ann | 1 | 3 |', '| Ann | 2 | 3 |'],
  ['a padded table', '| Ann | 1 |', '| Ann   | 1   |', '| Ann | 2 |', '| Ann   | 2 |'],
  [
    'a cell and a new row',
    '| Ann | tea | 1 |',
    '| Al | gin | 5 |\n| Ann | tea | 2 |',
    '| Ann | jam | 1 |',
    '| Al | gin | 5 |\n| Ann | jam | 2 |',
  ],
  [
    'a span and another sentence',
    'The pin is 1234. Call me.',
    'The pin is <private>1234</private>. Call me.',
    'The pin is 1234. Write soon.',
    'The pin is <private>1234</private>. Write soon.',
  ],
])('merges %s', (_, base, one, other, text) => {
  expect(merge(base, one, other)).toEqual({ text: `${text}\n` });
  expect(merge(base, other, one)).toEqual({ text: `${text}\n` });
});

test('two sentences added at one place both stay', () => {
  expect(merge('One.', 'One. Two.', 'One. Three.')).toEqual({ text: 'One. Two. Three.\n' });
});

test.each([
  ['a phrase', 'See the quick fox run', 'See the slow fox run', 'See the quick dog run'],
  ['a phrase around the other edit', 'a b c d e f g', 'A b c D e f g', 'a B c d e f g'],
  ['a sentence', 'We ship the app on Monday', 'They cancel all work on Monday', 'We ship the app on Friday'],
  ['a number', 'It is 1,200.50 now', 'It is 3,200.50 now', 'It is 1,200.75 now'],
  ['a spaced number', 'Call 555 123 4567 now', 'Call 444 123 4567 now', 'Call 555 123 9999 now'],
  ['a Chinese number', '价格是一千二百三十元', '价格是五千二百三十元', '价格是一千二百九十元'],
  ['a Chinese word', '我们去北京开会', '我们去南京开会', '我们去北海开会'],
  ['a link', 'See [the old docs](a.md) now', 'See [my old docs](a.md) now', 'See [the old docs](b.md) now'],
  ['a wikilink', 'See [[A b. C d]] now', 'See [[X b. C d]] now', 'See [[A b. C y]] now'],
  ['an address', 'At https://a.test/x?q=1 now', 'At https://b.test/x?q=1 now', 'At https://a.test/x?q=2 now'],
  ['inline code', 'Run `rm -i old dir` now', 'Run `ls -i old dir` now', 'Run `rm -i old /` now'],
  ['math', 'So $a + b + c$ holds', 'So $x + b + c$ holds', 'So $a + b + y$ holds'],
  ['fenced code', '```\nrm -i old dir\n```', '```\nls -i old dir\n```', '```\nrm -i old /\n```'],
  ['a task that one side replaced', '- [ ] buy milk', '- [x] buy milk', '- [ ] call home'],
  ['a row that one side replaced', '| Ann | tea | 1 |', '| Bo | gin | 1 |', '| Ann | tea | 2 |'],
  ['a sentence that one side deleted', 'Go. It is red.', 'Go.', 'Go. It is blue.'],
])('two rewrites of %s are a clash', (_, base, one, other) => {
  expect(merge(base, one, other)).toEqual({ text: `${one}\n`, alternative: `${other}\n` });
  expect(merge(base, other, one)).toEqual({ text: `${other}\n`, alternative: `${one}\n` });
});

test('only the sentence that clashes differs between the versions', () => {
  expect(merge('Go Monday. Bring tea.', 'Go Friday. Bring tea.', 'Go Sunday. Bring jam.')).toEqual({
    text: 'Go Friday. Bring jam.\n',
    alternative: 'Go Sunday. Bring jam.\n',
  });
});

const ORIGINS = [
  { machine: 'laptop', time: '2026-03-01T10:00:00Z' },
  { machine: 'desk', time: '2026-03-02T11:00:00Z' },
];

test.each([
  ['the body', 'Pin 1', 'Pin <private>1</private>', (n) => `Pin ${n}`],
  ['a property', '---\nx: a\n---\n', '---\nx: <private>a</private>\n---\n', (n) => `---\nx: b${n}\n---\n`],
  ['a mark', '---\nprivate: true\n---\nA\n', '---\nprivate: true\n---\nA\nB\n', (n) => `---\ny: ${n}\n---\nA\n`],
])('the side that hides more in %s is named as the one in place', (_, base, hiding, other) => {
  for (let n = 2; n < 10; n++) {
    const copy = String(mergeBytes(base, hiding, other(n), ORIGINS).copies[0][1]);
    expect(copy).toMatch(/conflict_machine: desk\n.*2026-03-02T11.*\nconflict_kept_machine: laptop\n.*2026-03-01T10/);
    expect(copy).not.toContain('conflict_mixed');
  }
});

test('a copy says so when each side won a clash', () => {
  const { copies } = mergeBytes('a\n\nb\n', '%%a%%\n\nx\n', 'y\n\n%%b%%\n', ORIGINS);
  expect(String(copies[0][1])).toContain('conflict_mixed: true');
});

const GAPS = [' ', ' ', ' ', ' ', '. ', '。', '\n', '\n\n', '\n- [ ] ', ' | ', '\n| ', ', '];
const gaps = fc.array(fc.constantFrom(...GAPS), { minLength: 3, maxLength: 25 });
const edits = fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.nat(2), fc.constantFrom(...GAPS)), { maxLength: 4 });

test('any merge of prose is symmetric, and loses no word that a side added or that both kept', () => {
  const wordsIn = (text) => String(text).match(/[WAB]\d+x\d/g) ?? [];
  const property = fc.property(gaps, edits, edits, (between, ...changes) => {
    const words = between.map((gap, index) => `W${index}x0${gap}`);
    const [a, b] = changes.map((list, side) => {
      const edited = [...words];
      for (const [n, [at, removed, added, gap]] of list.entries())
        edited.splice(at % words.length, removed, ...[0, 1].slice(0, added).map((k) => `${'AB'[side]}${n}x${k}${gap}`));
      return edited.join('');
    });
    const merged = mergeBytes(words.join(''), a, b, ORIGINS);
    expect(mergeBytes(words.join(''), b, a, ORIGINS.toReversed())).toEqual(merged);
    const all = [merged.bytes, ...merged.copies.map(([, bytes]) => bytes)].join('\n');
    const owed = wordsIn(a + b).filter((word) => word[0] !== 'W' || (a.includes(word) && b.includes(word)));
    expect(wordsIn(all)).toEqual(expect.arrayContaining(owed));
    expect(all).not.toMatch(/^[<=>]{7}/m);
    // Across blank lines, a cut or joined paragraph can read as a move, and a move against an edit keeps both.
    if (!between.includes('\n\n')) expect(new Set(wordsIn(merged.bytes)).size).toBe(wordsIn(merged.bytes).length);
    expect(all).not.toMatch(/x\d[WAB]/);
  });
  fc.assert(property, { seed: 15, numRuns: 500 });
});

test('a table of which each side changed a whole column merges', () => {
  const table = (a, b) => Array.from({ length: 3000 }, (_, n) => `| row${n} | of ${n} | ${a} | ${b} |`).join('\n');
  expect(merge(table(1, 1), table(2, 1), table(1, 3))).toEqual({ text: `${table(2, 3)}\n` });
});
