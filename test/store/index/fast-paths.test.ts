import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tokenize } from '../../../lib/engine/text/analyze.ts';
import { entryOf } from '../../../lib/store/index/entry.ts';
import { NoteIndex } from '../../../lib/store/index/note-index.ts';
import { TermWriter } from '../../../lib/store/index/term-writer.ts';
import { readSimpleYaml } from '../../../lib/store/note/frontmatter/simple-yaml.ts';
import { readYaml } from '../../../lib/store/note/frontmatter/yaml-values.ts';
import { parseNote } from '../../../lib/store/note/note.ts';

test('doclists read from the segments are what MATCH finds', async () => {
  const index = await NoteIndex.open();
  const words = Array.from({ length: 30_000 }, (_, n) => `${['w', 'я', 'a_'][n % 3]}${(n * 7919) % 30_011}`);
  for (let batch = 0; batch < 40; batch++) {
    const text = `common ${words.filter((_, n) => n % (batch + 1) === 0).join(' ')}`;
    index.update(0, () => index.add(entryOf(parseNote(`${batch}.md`, text), '')));
  }
  for (const term of ['common', 'absent', '0', 'яяя', ...words.filter((_, n) => n % 41 === 0)]) {
    const matched = index.database
      .rows('SELECT docid FROM terms WHERE terms MATCH ? ORDER BY docid', `"${term}"`)
      .flat();
    expect(Array.from(index.corpus.postings(term)?.notes ?? [])).toEqual(matched);
  }
  expect(index.corpus.termsStartingWith('я1').sort()).toEqual(words.filter((word) => word.startsWith('я1')).sort());
});

test('the term writer gives the terms of the analyzer', () => {
  const writer = new TermWriter();
  const pieces = fc.constantFrom(
    'getUser',
    'a',
    ' ',
    '.',
    '-',
    '_',
    'C++',
    'é',
    '检索',
    '🐘',
    '’',
    '\n',
    '(',
    '—',
    'x'.repeat(90),
  );
  fc.assert(
    fc.property(fc.string({ unit: pieces, maxLength: 30 }), (text) => {
      const tokens = tokenize(text).sort((a, b) => Number(a.role !== 'word') - Number(b.role !== 'word'));
      expect(writer.write(text).termCount).toBe(tokens.length);
      expect(Buffer.from(writer.take()).toString()).toBe(tokens.map(({ term }) => `${term} `).join(''));
    }),
    { numRuns: 1000 },
  );
});

test('the quick YAML reader agrees with the parser wherever it answers', () => {
  const value = fc.string({
    unit: fc.constantFrom(
      'a',
      'Null',
      'true',
      ' ',
      ':',
      '#',
      '"',
      "'",
      '[',
      ',',
      '-',
      '2026-01-02',
      '7',
      'é',
      '0',
      '.',
      '/',
      '~',
    ),
    maxLength: 4,
  });
  const line = fc
    .tuple(fc.constantFrom('k: ', 'title: ', 'tags:', 'x:', '- ', '  - ', ' ', 'true: '), value)
    .map((parts) => parts.join(''));
  let answered = 0;
  fc.assert(
    fc.property(fc.array(line, { minLength: 1, maxLength: 3 }), (lines) => {
      const yaml = `${lines.join('\n')}\n`;
      const quick = readSimpleYaml(yaml);
      if (quick) expect(quick, yaml).toEqual(readYaml(yaml).value);
      if (quick) answered++;
    }),
    { numRuns: 10_000 },
  );
  expect(answered).toBeGreaterThan(300);
});
