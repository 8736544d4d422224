import * as library from '../../../dist/library.js';
import { simulateKill } from '../../upkeep/sync/simulation/kills.js';
import { simulate } from '../../upkeep/sync/simulation/simulate.js';
import { report } from '../measure.js';
import { runSeedsInParallel } from '../seeds.js';

const SEEDS = Number(process.env.BENCH_SEEDS ?? 1000);
const KILLS = Number(process.env.BENCH_KILLS ?? 500);

export const simulateSeed = (folder, seed) => simulate(library, folder, seed);
export const simulateKillSeed = (folder, seed) => simulateKill(library, folder, seed);

const sumOf = (results, key) => results.reduce((sum, result) => sum + (result[key] ?? 0), 0);

function reportFailures(measure, results, detail) {
  const failed = results.filter(({ problems }) => problems.length > 0);
  report(measure, failed.length, '', { atMost: 0, detail });
  for (const { seed, problems } of failed) console.log(`    seed ${seed}: ${problems.join('; ')}`);
}

/** At how many of its moments each command was killed. */
function coverageOf(kills) {
  const commands = new Map(kills.filter(({ command }) => command).map(({ command, places }) => [command, places]));
  const reached = (name) => new Set(kills.filter(({ command }) => command === name).map(({ place }) => place)).size;
  return [...commands].map(([name, places]) => `${name} ${reached(name)}/${places}`).join(', ');
}

export default async function ({ scratch }) {
  const seeds = await runSeedsInParallel(import.meta.url, scratch, SEEDS);
  const met = `${sumOf(seeds, 'conflicts')} conflicts met; ${sumOf(seeds, 'saves')} saves during a command`;
  reportFailures(`seeds of ${SEEDS} that lose text or end apart`, seeds, met);
  const kills = await runSeedsInParallel(import.meta.url, scratch, KILLS, 'simulateKillSeed');
  reportFailures(`kills of ${KILLS} that lose text or end apart`, kills, `moments reached: ${coverageOf(kills)}`);
}
