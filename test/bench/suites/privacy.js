import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { report } from '../measure.js';
import { runSeedsInParallel } from '../seeds.js';

const SEEDS = 5000;
const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

export default async function ({ scratch }) {
  // The simulation reads the tool and route tables, which the package does not export. Its bundle must lie in the
  // project, to find the packages and Sheaf's own files.
  const outfile = pathOf('../../../node_modules/.cache/privacy-simulation.mjs');
  const entryPoints = [pathOf('../../privacy/simulation/simulate.js')];
  await build({ entryPoints, outfile, bundle: true, format: 'esm', platform: 'node', packages: 'external' });
  const results = await runSeedsInParallel(pathToFileURL(outfile).href, scratch, SEEDS);
  const failed = results.filter(({ problems }) => problems.length > 0);
  const sum = (key) => results.reduce((total, result) => total + (result[key] ?? 0), 0).toLocaleString('en-US');
  report(`seeds of ${SEEDS} that leak, or lose open text`, failed.length, '', {
    atMost: 0,
    detail: `${sum('secrets')} hidden words sought in ${sum('outputs')} outputs; ${sum('approvals')} approvals`,
  });
  for (const { seed, problems } of failed.slice(0, 20)) console.log(`    seed ${seed}: ${problems.join('; ')}`);
}
