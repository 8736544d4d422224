import { expect, test } from 'vitest';
import { folderWith } from '../support/vaults.ts';
import { TOKEN_ROUTES, TOOLS } from './simulation/exits.js';
import { simulateSeed } from './simulation/simulate.js';

/** Lessons and conflicts that are settled after their sources were hidden, and links that a merge has changed. */
const RARE_CASES = [27, 117, 1239, 2520, 4498];
const SEEDS = [...Array.from({ length: 12 }, (_, index) => index + 1), ...RARE_CASES];
const worked = new Set();

test.each(SEEDS)('no hidden word leaves by any exit, seed %i', async (seed) => {
  const result = await simulateSeed(folderWith(), seed);
  expect(result.problems).toEqual([]);
  for (const exit of result.worked) worked.add(exit);
});

test('those seeds got a real answer from the tools, the routes that read, and the model', () => {
  const reading = TOKEN_ROUTES.filter(({ role }) => role === 'viewer').map(({ method, path }) => `${method} ${path}`);
  const unanswered = [...TOOLS.map(({ name }) => name), ...reading, 'model'].filter((exit) => !worked.has(exit));
  // It refuses every file of a vault.
  expect(unanswered).toEqual(['read_file']);
});
