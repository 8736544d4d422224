import { act, sync } from './actions.js';
import { documentsIn, git, read } from './files.js';
import { commonStart } from './start.js';

/** Syncs take most of the time, so a history has few. The second stretch of work starts from unequal clones. */
const FIRST_ACTIONS = 9;
const LATER_ACTIONS = 4;

function isUpToDate({ root }) {
  const status = git(root, 'status', '--porcelain=v2', '--branch').split('\n');
  const remoteTip = read(root, '../remote.git/refs/heads/main').trim();
  return status.includes(`# branch.oid ${remoteTip}`) && status.every((line) => line.startsWith('#'));
}

/**
 * Three clones in the empty `folder` work at random, then sync. Returns the `problems` found, the last commit as
 * `head`, a `log` of the steps, and how many `conflicts` and `saves` during a command there were.
 */
export async function simulate(library, folder, seed) {
  const history = (await commonStart(library, folder)).copyTo(folder, seed);
  const { machines, dice } = history;
  const inRandomOrder = () => {
    const first = dice.pick(machines);
    const others = machines.filter((machine) => machine !== first);
    return [first, ...(dice.chance(0.5) ? others : others.reverse())];
  };
  const work = async (actions) => {
    const busyPath = dice.pick(documentsIn(dice.pick(machines).root));
    for (let count = 0; count < actions; count++) await history.step(dice.pick(machines), act, busyPath);
  };
  return history.finish(machines, async () => {
    await work(FIRST_ACTIONS);
    for (const machine of inRandomOrder().slice(1)) await history.step(machine, sync);
    await work(LATER_ACTIONS);
    const order = inRandomOrder();
    for (const machine of order) await history.step(machine, sync);
    // A save during a sync may leave one machine with news for the others, which takes a second round.
    for (const machine of [...order, ...order])
      if (!isUpToDate(machine)) await history.step(machine, sync, { isQuiet: true });
  });
}
