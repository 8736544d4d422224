import { expect, test } from 'vitest';
import * as library from '../../../lib/api/sheaf.ts';
import { folderWith } from '../../support/vaults.ts';
import { simulate } from './simulation.js';

test.each([1, 2, 3])('three clones end identical and lose nothing, seed %i', async (seed) => {
  expect((await simulate(library, folderWith(), seed, 25)).problems).toEqual([]);
});
