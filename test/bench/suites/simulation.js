import * as library from '../../../dist/library.js';
import { simulate } from '../../upkeep/sync/simulation.js';
import { report } from '../measure.js';
import { runSeedsInParallel } from '../seeds.js';

const SEEDS = 200;

export const simulateSeed = (folder, seed) => simulate(library, folder, seed);

export default async function ({ scratch }) {
  const results = await runSeedsInParallel(import.meta.url, scratch, SEEDS);
  const failed = results.filter(({ problems }) => problems.length > 0);
  const conflicts = results.reduce((sum, result) => sum + (result.conflicts ?? 0), 0);
  report(`seeds of ${SEEDS} that lose text or end apart`, failed.length, '', {
    atMost: 0,
    detail: `${conflicts} conflicts met`,
  });
  for (const { seed, problems } of failed) console.log(`    seed ${seed}: ${problems.join('; ')}`);
}
