import { describe, expect, test } from 'vitest';
import * as library from '../../../lib/api/sheaf.ts';
import { folderWith } from '../../support/vaults.ts';
import { simulateKill } from './simulation/kills.js';
import { simulate } from './simulation/simulate.js';

/** To look into seeds that the benchmark names: TEST_SEEDS=17,230 or TEST_KILL_SEEDS=41. A failure prints its steps. */
const seedsFrom = (variable, usual) => process.env[variable]?.split(',').map(Number) ?? usual;

// `npm run test:git` runs them all.
const isEveryday = !process.env.TEST_ALL_GIT;

async function expectReplay(run, seed) {
  const [first, second] = [await run(library, folderWith(), seed), await run(library, folderWith(), seed)];
  expect(first.problems, first.log).toEqual([]);
  expect(first.head).toMatch(/^[\da-f]{40}$/);
  expect(second.head).toBe(first.head);
}

describe('random histories', () => {
  test.each(seedsFrom('TEST_SEEDS', isEveryday ? [92] : [92, 141]))(
    'three clones end equal and lose nothing, seed %i',
    async (seed) => {
      const { problems, log } = await simulate(library, folderWith(), seed);
      expect(problems, log).toEqual([]);
    },
  );

  test.skipIf(isEveryday)('two runs of a seed end in the same commit', () => expectReplay(simulate, 4));
});

describe.skipIf(process.platform === 'win32' || (isEveryday && !process.env.TEST_KILL_SEEDS))('kills', () => {
  const seeds = seedsFrom('TEST_KILL_SEEDS', [32]);

  test.each(seeds)('a killed command and the hand edits after it lose nothing, seed %i', async (seed) => {
    const { problems, log } = await simulateKill(library, folderWith(), seed);
    expect(problems, log).toEqual([]);
  });

  test.skipIf(isEveryday)('two runs of a seed end in the same commit', () => expectReplay(simulateKill, 23));
});
