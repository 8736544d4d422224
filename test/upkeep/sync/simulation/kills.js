import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { text as textOf } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { sync } from './actions.js';
import { newBody } from './contents.js';
import { save } from './editor.js';
import { documentsIn, read, write } from './files.js';
import { commonStart, folderBeside } from './start.js';

const BINARY = fileURLToPath(new URL('../../../../dist/sheaf.cjs', import.meta.url));
const QUIET = { isQuiet: true };
/** A prime, so that steps of this length reach every moment of a command before they repeat one. */
const STRIDE = 7919;
/** A second kill comes within this many moments, while the next command recovers from the first. */
const RECOVERY_MOMENTS = 12;
const ORPHAN_POLLS = 100;

/** The other machine changes, adds, moves and deletes files, and pushes. */
async function workElsewhere(history, other) {
  const { ledger } = history;
  const { root } = other;
  for (const path of ['notes/Alpha.md', 'notes/Board.canvas']) save(history, other, path);
  const body = newBody(ledger, ['Alpha']);
  write(root, 'notes/new/Delta.md', body);
  ledger.record(read(root, 'attachments/Alpha.png'), body);
  rmSync(join(root, 'attachments/Alpha.png'));
  renameSync(join(root, 'notes/Beta.md'), join(root, 'notes/deep/Beta.md'));
  await sync(history, other, QUIET);
}

/** Each makes machine `a` ready for a command, and returns the command. */
const SCENES = {
  add: () => ['add', 'A new note', '--title', 'Delta'],
  edit: () => ['edit', 'notes/Alpha.md', '--append', 'One more line'],
  move: () => ['move', 'notes/Alpha.md', 'notes/moved/Omega.md'],
  async remove(history, [a]) {
    await history.step(a, save, 'notes/deep/Gamma.md');
    history.ledger.record(read(a.root, 'notes/deep/Gamma.md'), '');
    return ['remove', 'notes/deep/Gamma.md'];
  },
  async pull(history, [, b]) {
    await history.step(b, workElsewhere);
    return ['sync'];
  },
  async merge(history, [a, b]) {
    await history.step(b, workElsewhere);
    for (const path of documentsIn(a.root)) await history.step(a, save, path);
    return ['sync'];
  },
};

export const KILLED_COMMANDS = Object.keys(SCENES);

/** A fetch may outlive the Sheaf that started it. The next step waits for it, so that a seed replays. */
async function untilGroupEnds(pid) {
  for (let poll = 0; poll < ORPHAN_POLLS; poll++) {
    try {
      process.kill(-pid, 0);
    } catch {
      return;
    }
    await sleep(10);
  }
}

/** Runs the built command, which gets SIGKILL at its `moment`th moment. Returns the moments that it reached. */
async function runUntil({ log }, { name, root }, args, moment) {
  const child = spawn(process.execPath, [BINARY, ...args, '--vault', root], {
    cwd: root,
    env: { ...process.env, SIMULATED_KILL: String(moment) },
    stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
    detached: true,
  });
  const [stderr, report, [code, signal]] = await Promise.all([
    textOf(child.stderr),
    textOf(child.stdio[3]),
    once(child, 'exit'),
  ]);
  await untilGroupEnds(child.pid);
  const moments = report.split('\n').filter(Boolean);
  const isKilled = signal === 'SIGKILL';
  log(`${name}: sheaf ${args.join(' ')}${isKilled ? `, killed at moment ${moment}, before ${moments.at(-1)}` : ''}`);
  if (!isKilled && code !== 0) throw new Error(`sheaf ${args[0]} exited with ${code}: ${stderr}`);
  return { isKilled, moments };
}

/** Sets a scene, and counts the moments of its command in a run that is left alone. */
async function makeScene(library, folder, name) {
  const start = (await commonStart(library, folder)).copyTo(folderBeside(folder), 0);
  const machines = start.machines.slice(0, 2);
  let args;
  await start.withVaults(machines, async () => {
    args = await SCENES[name](start, machines);
  });
  const trial = start.copyTo(folderBeside(folder), 0);
  const { moments } = await trial.step(trial.machines[0], runUntil, args, Infinity);
  return { start, args, momentCount: moments.length };
}

const scenes = new Map();

function editByHand(history, machine) {
  for (const path of documentsIn(machine.root)) if (history.dice.chance(0.5)) save(history, machine, path);
}

/**
 * Kills a command, edits files by hand, and goes on. Successive seeds take the commands in turn, and in time every
 * moment of each. Returns what `simulate` does, and the `place` of the kill among the `places` of its `command`.
 */
export async function simulateKill(library, folder, seed) {
  const command = KILLED_COMMANDS[seed % KILLED_COMMANDS.length];
  if (!scenes.has(command)) scenes.set(command, await makeScene(library, folder, command));
  const { start, args, momentCount } = scenes.get(command);
  const place = 1 + ((Math.floor(seed / KILLED_COMMANDS.length) * STRIDE) % momentCount);
  const history = start.copyTo(folder, seed);
  const { dice } = history;
  const [a, b] = history.machines;
  const outcome = await history.finish([a, b], async () => {
    const { isKilled } = await history.step(a, runUntil, args, place);
    if (!isKilled) throw new Error(`sheaf ${args[0]} ended before moment ${place} of ${momentCount}`);
    if (dice.chance(0.8)) await history.step(a, editByHand);
    if (dice.chance(0.3)) {
      const moment = dice.pick(Array.from({ length: RECOVERY_MOMENTS }, (_, index) => index + 1));
      await history.step(a, runUntil, ['add', 'The next note'], moment);
      await history.step(a, editByHand);
    }
    for (const machine of [a, b]) await history.step(machine, sync, QUIET);
  });
  return { ...outcome, command, place, places: momentCount };
}
