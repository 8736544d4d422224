import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tokenize } from '../../lib/engine/text/analyze.ts';
import { isWithin } from '../../lib/engine/text/likeness.ts';
import { vocabularyOf, wordsWith } from '../../lib/engine/text/vocabulary.ts';
import { Vocabulary } from '../../lib/store/index/vocabulary.ts';

const word = (minLength, maxLength) => fc.string({ unit: fc.constantFrom('a', 'b', 'я'), minLength, maxLength });

test('a vocabulary in one string answers as a list of words does', () => {
  fc.assert(
    fc.property(fc.array(fc.array(word(2, 5))), word(1, 3), (batches, part) => {
      const vocabulary = new Vocabulary();
      for (const batch of batches) vocabulary.add([...batch, 'no_word']);
      const words = [...new Set(batches.flat())].sort();
      expect(vocabulary.text).toBe(vocabularyOf(words));
      expect(vocabulary.startingWith(part)).toEqual(words.filter((one) => one.startsWith(part)));
      expect(wordsWith(vocabulary.text, part)).toEqual(words.filter((one) => one.includes(part)));
      expect(wordsWith(vocabulary.text, `\n${part}`)).toEqual(words.filter((one) => one.startsWith(part)));
      expect(wordsWith(vocabulary.text, `${part}\n`)).toEqual(words.filter((one) => one.endsWith(part)));
    }),
  );
});

test('one slip is one letter added, dropped, changed or swapped', () => {
  const slipsOf = (text) =>
    [...text, ''].flatMap((_, at) => {
      const [head, tail] = [text.slice(0, at), text.slice(at)];
      const withLetter = ['a', 'b', 'я'].flatMap((letter) => [head + letter + tail, head + letter + tail.slice(1)]);
      return [text, head + tail.slice(1), head + tail.charAt(1) + tail.charAt(0) + tail.slice(2), ...withLetter];
    });
  fc.assert(
    fc.property(word(0, 5), word(0, 5), (a, b) => isWithin(1, a, b) === slipsOf(a).includes(b)),
    { numRuns: 2000 },
  );
});

test('unseen characters change no term, and each token still points at its word', () => {
  const pieces = fc.constantFrom('wagen', 'é', ' ', '\u00ad', '\u200b', '\u200f', 'كتاب', '책', '-');
  fc.assert(
    fc.property(fc.string({ unit: pieces }), (text) => {
      const seen = (part) => part.replace(/[\u00ad\u200b\u200f]/g, '');
      const told = (source) =>
        tokenize(source)
          .filter(({ role }) => role === 'word')
          .map(({ term, start, end }) => [term, seen(source.slice(start, end))]);
      expect(told(text)).toEqual(told(seen(text)));
    }),
    { numRuns: 500 },
  );
});
