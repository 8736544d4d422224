// Records a release: node test/compatibility/record.js FOLDER, where FOLDER is a built checkout of it.
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { play } from './harness/play.js';
import { RELEASES_FOLDER } from './recordings.js';
import { PARTS } from './scenario/parts.js';

const [build] = process.argv.slice(2);
if (!build) throw new Error('Name the folder of a built release.');
const { version } = JSON.parse(readFileSync(join(build, 'package.json'), 'utf8'));
const fixtures = join(RELEASES_FOLDER, version);
if (existsSync(fixtures)) throw new Error(`Release ${version} is recorded already, and a recording never changes.`);

const env = { NODE_OPTIONS: `--require ${JSON.stringify(join(import.meta.dirname, 'harness', 'neutral.cjs'))}` };

/** One call on each line keeps the files small, and lets grep find a call. */
async function record(script, file) {
  const outcomes = await play(script, { build, fixtures, env });
  const lines = Object.entries(outcomes).map(
    ([name, outcome]) => `${JSON.stringify(name)}: ${JSON.stringify(outcome)}`,
  );
  writeFileSync(join(fixtures, file), `{\n${lines.join(',\n')}\n}\n`);
  console.log(`${file}: ${lines.length} calls`);
}

mkdirSync(join(fixtures, 'outputs'), { recursive: true });
cpSync(join(build, 'test', 'compatibility', 'surface.txt'), join(fixtures, 'surface.txt'));
for (const part of PARTS) await record(`scenario/${part}.js`, `outputs/${part}.json`);
await play('stored/write.js', { build, fixtures, env });
await record('stored/read.js', 'stored-answers.json');
