import fc from 'fast-check';
import { expect, test } from 'vitest';
import { setProperties } from '../../../lib/store/note/frontmatter/edit.ts';
import { parseNote } from '../../../lib/store/note/note.ts';
import { splitPassages } from '../../../lib/store/note/passages.ts';
import { safeName } from '../../../lib/store/note/paths.ts';
import { appendText } from '../../../lib/store/note/sections.ts';

const marks = fc.constantFrom(
  ...'---\n|\n|\n\n|# |```|`|[[|]]|](|)|%%|<!--|<private>|a: |- |    |&a |*a|{|"|CON|.|/|🐘| #'.split('|'),
);
const markdown = fc
  .array(fc.oneof(marks, marks, fc.string({ unit: 'binary', maxLength: 3 })), { maxLength: 30, size: 'max' })
  .map((parts) => parts.join(''));
const check = (...args) => fc.assert(fc.property(...args), { numRuns: 400 });

test('any text parses, and its body is its end', () => {
  check(markdown, markdown, (head, rest) => {
    for (const text of [head + rest, `---\n${head}\n---\n${rest}`])
      expect(text.endsWith(parseNote('n.md', text).body)).toBe(true);
  });
});

test('setting a key changes only that key', () => {
  const old = fc.constantFrom('', ' 1', ' "x" # why', ' [a, b]', '\n  - a\n  - b', '\n- a', ' |\n  text', '\n  k: v');
  const value = fc.oneof(
    markdown,
    fc.integer(),
    fc.boolean(),
    fc.array(markdown, { maxLength: 2 }),
    fc.constant(undefined),
  );
  check(old, value, markdown, (written, key, body) => {
    const [head, tail] = ['---\nfirst:   007\n', `# kept\nlast: 'z'\n---\n${body}`];
    const edited = setProperties(`${head}key:${written}\n${tail}`, { key }, 'n.md');
    expect([edited.startsWith(head), edited.endsWith(tail)]).toEqual([true, true]);
    expect(parseNote('n.md', edited).properties).toEqual({ first: '007', key, last: 'z' });
  });
});

test('appending only inserts', () => {
  check(markdown, (text) => {
    const words = (some) => some.split(/\s+/).filter(Boolean);
    expect(words(appendText(parseNote('n.md', text), 'added'))).toEqual([...words(text), 'added']);
  });
});

test('passages cover the body', () => {
  check(markdown, fc.integer({ min: 1, max: 80 }), (text, times) => {
    const { visible, outline } = parseNote('n.md', text.repeat(times));
    expect(
      splitPassages(visible, outline.headings)
        .map(({ start, end }) => visible.slice(start, end))
        .join(''),
    ).toBe(visible);
  });
});

test('a safe name is always safe', () => {
  check(markdown, (title) => {
    const name = safeName(title);
    expect(name).not.toMatch(/^$|^[. ]|[. ]$|[\\/:*?"<>|#^[\]\p{Cc}]|%%|^con(?:\.|$)/iu);
    expect(Buffer.byteLength(name)).toBeLessThan(128);
  });
});
