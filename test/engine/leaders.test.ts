import fc from 'fast-check';
import { expect, test } from 'vitest';
import { postingsOf } from '../../lib/engine/rank/corpus.ts';
import { leadersOf } from '../../lib/engine/rank/leaders.ts';
import { seeded } from '../support/random.js';

const NOTES = 2500;
const corpus = { noteCount: NOTES, capacity: NOTES, compare: (a, b) => a - b };
const all = Array.from({ length: NOTES }, (_, note) => note);

test('sparing the common words gives the leaders of a plain sum', () => {
  const clause = fc.record({
    worth: fc.constantFrom(0.25, 0.5, 2, 6),
    densities: fc.array(fc.constantFrom(0.002, 0.05, 0.7, 1), { minLength: 1, maxLength: 2 }),
  });
  const clauses = fc.array(clause, { minLength: 1, maxLength: 5 });
  fc.assert(
    fc.property(
      clauses,
      fc.nat(),
      fc.constantFrom(1, 20, 3000),
      fc.constantFrom(1, 7),
      (shapes, seed, count, every) => {
        const random = seeded(seed);
        const listOf = (density) => {
          const notes = all.filter(() => random() < density);
          const weights = notes.map(() => 1 + Math.floor(63 * random()));
          return postingsOf({ notes, weights, noteCount: notes.length }, () => []);
        };
        const made = shapes.map(({ worth, densities }) => ({
          worth,
          shares: [1, 0.5],
          postings: densities.map(listOf),
        }));
        const gainOf = ({ worth, shares, postings }, note) =>
          worth * Math.max(...postings.map((list, at) => shares[at] * list.weightIn(note)));
        const scores = all.map((note) => made.reduce((sum, one) => sum + gainOf(one, note), 0));
        const accept = (note) => note % every === 0;
        const plain = all
          .filter((note) => scores[note] > 0 && accept(note))
          .sort((a, b) => scores[b] - scores[a] || a - b);
        expect(leadersOf(made, corpus, count, accept)).toEqual(plain.slice(0, count));
      },
    ),
  );
});
