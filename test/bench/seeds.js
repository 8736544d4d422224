import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';

/** Runs `simulate(folder, seed)` for each seed, in a folder of its own. A failure counts as a problem. */
export async function runSeeds(simulate, scratch, seeds) {
  const results = [];
  for (const seed of seeds) {
    const folder = mkdtempSync(join(scratch, `seed-${seed}-`));
    results.push({ seed, ...(await simulate(folder, seed).catch((error) => ({ problems: [error.message] }))) });
    rmSync(folder, { recursive: true, force: true });
  }
  return results;
}

/** Shares the seeds from 1 to `count` between two processes. The module at `url` exports `simulateSeed`. */
export async function runSeedsInParallel(url, scratch, count) {
  const script = `
    const { runSeeds } = await import(${JSON.stringify(import.meta.url)});
    const { simulateSeed } = await import(${JSON.stringify(url)});
    console.log(JSON.stringify(await runSeeds(simulateSeed, ...JSON.parse(process.argv[1]))));`;
  const run = async (first) => {
    const seeds = Array.from({ length: count / 2 }, (_, index) => first + 2 * index);
    const flags = ['--input-type=module', '-e', script, JSON.stringify([scratch, seeds])];
    return JSON.parse((await promisify(execFile)(process.execPath, flags, { maxBuffer: 1e8 })).stdout);
  };
  return (await Promise.all([run(1), run(2)])).flat();
}
