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

/** Shares the seeds from 1 to `count` between two processes. The module at `url` exports the function `name`. */
export async function runSeedsInParallel(url, scratch, count, name = 'simulateSeed') {
  const script = `
    const { runSeeds } = await import(${JSON.stringify(import.meta.url)});
    const { ${name}: simulate } = await import(${JSON.stringify(url)});
    console.log(JSON.stringify(await runSeeds(simulate, ...JSON.parse(process.argv[1]))));`;
  const all = Array.from({ length: count }, (_, index) => index + 1);
  const run = async (seeds) => {
    const flags = ['--input-type=module', '-e', script, JSON.stringify([scratch, seeds])];
    return JSON.parse((await promisify(execFile)(process.execPath, flags, { maxBuffer: 1e8 })).stdout);
  };
  // Halves, since odd and even seeds may stand for work of different cost.
  const half = Math.ceil(count / 2);
  return (await Promise.all([run(all.slice(0, half)), run(all.slice(half))])).flat();
}
