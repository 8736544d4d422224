import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import * as library from '../../../dist/library.js';
import { simulate } from '../../upkeep/sync/simulation.js';
import { report } from '../measure.js';

const SEEDS = 200;

export async function runSeeds(scratch, seeds) {
  const results = [];
  for (const seed of seeds) {
    const folder = mkdtempSync(join(scratch, `simulation-${seed}-`));
    const result = await simulate(library, folder, seed).catch((error) => ({
      problems: [error.message],
      conflicts: 0,
    }));
    results.push({ seed, ...result });
    rmSync(folder, { recursive: true, force: true });
  }
  return results;
}

async function runSeedsInNewProcess(...args) {
  const call = `(await import(${JSON.stringify(import.meta.url)})).runSeeds(...JSON.parse(process.argv[1]))`;
  const flags = ['--input-type=module', '-e', `console.log(JSON.stringify(await ${call}));`, JSON.stringify(args)];
  return JSON.parse((await promisify(execFile)(process.execPath, flags)).stdout);
}

export default async function ({ scratch }) {
  const halves = [1, 2].map((first) => Array.from({ length: SEEDS / 2 }, (_, index) => first + 2 * index));
  const results = (await Promise.all(halves.map((seeds) => runSeedsInNewProcess(scratch, seeds)))).flat();
  const failed = results.filter(({ problems }) => problems.length > 0);
  const conflicts = results.reduce((sum, result) => sum + result.conflicts, 0);
  report(`seeds of ${SEEDS} that lose text or end apart`, failed.length, '', {
    atMost: 0,
    detail: `${conflicts} conflicts met`,
  });
  for (const { seed, problems } of failed) console.log(`    seed ${seed}: ${problems.join('; ')}`);
}
