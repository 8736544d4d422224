import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { median, report, timed } from '../measure.js';

const [COUNT, DIMENSIONS, CLUSTERS, QUESTIONS, TOP] = [100_000, 384, 200, 50, 10];

let seed = 1;
function uniform() {
  seed = (seed * 48_271) % 2_147_483_647;
  return seed / 2_147_483_647;
}
const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());

/** A unit vector with as much noise as centre, so that two of a cluster have a cosine of about 0.5. */
function around(centre) {
  const vector = centre.map((value) => value + normal());
  const length = Math.hypot(...vector);
  return vector.map((value) => value / length);
}

function floatScan(floats, query) {
  const best = [];
  for (let row = 0; row < COUNT; row++) {
    const start = row * DIMENSIONS;
    let sum = 0;
    for (let k = 0; k < DIMENSIONS; k++) sum += query[k] * floats[start + k];
    if (best.length === TOP && sum <= best[TOP - 1].sum) continue;
    best.push({ row, sum });
    best.sort((a, b) => b.sum - a.sum).splice(TOP);
  }
  return best;
}

export default async function vectors({ scratch }) {
  // The package does not export the vector search.
  const outfile = join(scratch, 'vectors.mjs');
  const source = fileURLToPath(new URL('../../../lib/models/embeddings/vectors.ts', import.meta.url));
  await build({ entryPoints: [source], outfile, format: 'esm' });
  const { pack, VectorSet } = await import(pathToFileURL(outfile));

  const centres = Array.from({ length: CLUSTERS }, () => Float32Array.from({ length: DIMENSIONS }, normal));
  const draw = () => around(centres[Math.floor(uniform() * CLUSTERS)]);
  const floats = new Float32Array(COUNT * DIMENSIONS);
  const set = new VectorSet(DIMENSIONS);
  const rows = Int32Array.from({ length: COUNT }, (_, row) => {
    const vector = draw();
    floats.set(vector, row * DIMENSIONS);
    return set.add(pack(vector));
  });

  const [ours, plain] = [[], []];
  let found = 0;
  for (const query of Array.from({ length: QUESTIONS }, draw)) {
    const exact = await timed(() => floatScan(floats, query));
    const quick = await timed(() => set.nearest(pack(query), rows, TOP));
    plain.push(exact.ms);
    ours.push(quick.ms);
    found += quick.result.filter(({ row }) => exact.result.some((near) => near.row === row)).length;
  }
  const detail = `${median(ours).toFixed(1)} against ${median(plain).toFixed(1)} ms`;
  report('top 10 of 100,000: speed over a float scan', median(plain) / median(ours), '×', { atLeast: 8, detail });
  report('top 10 of 100,000: recall', found / (QUESTIONS * TOP), '', { atLeast: 0.95 });
}
