import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { changed } from './contents.js';
import { documentsIn, exists, isHidden, read, write } from './files.js';
import { watchMoments } from './moments.js';

const MOST_SAVES_IN_A_COMMAND = 2;
/** The chance of a save just before Sheaf changes a file that the user sees, and at any other moment. */
const AIMED = 0.2;
const STRAY = 0.03;

/** Changes a file and saves it, in one of the two ways that editors have. It reads and writes at one instant. */
export function save({ ledger, dice, log }, { name, root }, path, text = read(root, path)) {
  const after = changed(path, text, ledger, dice);
  const isInPlace = dice.chance(0.5);
  write(root, isInPlace ? path : `${path}~`, after);
  if (!isInPlace) renameSync(join(root, `${path}~`), join(root, path));
  ledger.record(text, after);
  log(`${name}: save ${path} ${isInPlace ? 'in place' : 'by a rename'}: ${JSON.stringify(after)}`);
}

/** Runs a command while the editor saves at random moments of it. Returns nothing if such a save made it stop. */
export async function whileEditing(history, machine, command) {
  const { dice, log, counts } = history;
  const { root } = machine;
  const lastSeen = new Map();
  let saves = 0;
  let failure;

  function onMoment({ call, paths }) {
    const target = paths.find((path) => !isHidden(path) && /\.(?:md|canvas|png)$/.test(path));
    const isThere = target && exists(root, target);
    // Between two versions a file is missing for an instant. The editor still has the last one, and no newer exists.
    const isInGap = target && !isThere && target === paths[1] && lastSeen.has(target);
    const isAimed = isThere || isInGap;
    if (saves < MOST_SAVES_IN_A_COMMAND && dice.chance(isAimed ? AIMED : STRAY)) {
      const path = isAimed ? target : dice.pick(documentsIn(root));
      log(`  before ${[call, ...paths].join(' ')}`);
      if (path) save(history, machine, path, isInGap ? lastSeen.get(path) : undefined);
      saves++;
    }
    if (target && exists(root, target)) lastSeen.set(target, read(root, target));
  }

  const stop = watchMoments(root, (moment) => {
    // Sheaf must not take a failure of the editor for one of the disk.
    try {
      onMoment(moment);
    } catch (error) {
      failure ??= error;
    }
  });
  const result = await command()
    .catch((error) => {
      if (saves === 0 || error.code !== 'conflict') throw error;
      log(`  stopped: ${error.message}`);
    })
    .finally(stop);
  if (failure) throw failure;
  counts.saves += saves;
  return result;
}
