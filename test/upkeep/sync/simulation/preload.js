// Node loads this before each Sheaf that the simulation starts: the merge driver, and a command that is to be killed.
import { writeSync } from 'node:fs';
import { watchMoments } from './moments.js';
import { fixChance } from './replay.js';

const { SIMULATED_STEP, SIMULATED_KILL } = process.env;
/** The parent reads the moments that were reached from this descriptor. */
const REPORT = 3;

fixChance(Number(SIMULATED_STEP));
if (SIMULATED_KILL) {
  delete process.env.SIMULATED_KILL;
  let left = Number(SIMULATED_KILL);
  watchMoments(process.cwd(), ({ call, paths }) => {
    writeSync(REPORT, `${[call, ...paths].join(' ')}\n`);
    if (--left === 0) process.kill(process.pid, 'SIGKILL');
  });
}
