import { mkdirSync, renameSync, rmSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { newBody, newPicture } from './contents.js';
import { save, whileEditing } from './editor.js';
import { documentsIn, isNote, isPicture, read, write } from './files.js';
import { syncWithPlainGit } from './plain-git.js';

// Few names, so that machines often pick the same one.
const NAMES = ['Alpha', 'alpha', 'Beta', 'Gamma', 'Café'];
const FOLDERS = ['notes', 'notes/deep'];

function freePath({ dice, ledger }, { root }, extension = '.md') {
  const stem = `${isPicture(extension) ? 'attachments' : dice.pick(FOLDERS)}/${dice.pick(NAMES)}`;
  const isTaken = documentsIn(root).some((path) => path.toLowerCase() === `${stem}${extension}`.toLowerCase());
  return isTaken ? `${stem} n${++ledger.count}${extension}` : `${stem}${extension}`;
}

const bodyFor = ({ ledger, dice }) => newBody(ledger, [dice.pick(NAMES)]);

/** Runs a method of the vault, with the editor open. `text` is wanted once the method has said that it is saved. */
async function run(history, machine, method, args, text = '') {
  history.log(`${machine.name}: ${method} ${JSON.stringify(args)}`);
  const result = await whileEditing(history, machine, () => machine.vault[method](...args));
  if (result) history.ledger.record('', text);
  return result;
}

function add(history, machine) {
  const body = bodyFor(history);
  return run(history, machine, 'add', [{ title: history.dice.pick(NAMES), body }], body);
}

function append(history, machine, path) {
  const text = history.ledger.sentence();
  return run(history, machine, 'edit', [path, { append: text }], text);
}

function setProperties(history, machine, path) {
  const { pick } = history.dice;
  return run(history, machine, 'edit', [path, { set: { tags: [pick(['a', 'b', 'c'])], owner: pick(['Ann', 'Bo']) } }]);
}

function replace(history, machine, path) {
  const body = bodyFor(history);
  history.ledger.record(read(machine.root, path), '');
  return run(history, machine, 'edit', [path, { replace: body }], body);
}

function move(history, machine, path) {
  return run(history, machine, 'move', [path, freePath(history, machine)]);
}

function remove(history, machine, path) {
  history.ledger.record(read(machine.root, path), '');
  return run(history, machine, 'remove', [path]);
}

function createByHand(history, machine) {
  const path = freePath(history, machine, history.dice.pick(['.md', '.md', '.png']));
  const text = isNote(path) ? bodyFor(history) : newPicture(history.ledger);
  history.log(`${machine.name}: create ${path}: ${JSON.stringify(text)}`);
  write(machine.root, path, text);
  history.ledger.record('', text);
}

function renameByHand(history, machine, path) {
  const to = freePath(history, machine, extname(path));
  history.log(`${machine.name}: rename ${path} to ${to}`);
  mkdirSync(dirname(join(machine.root, to)), { recursive: true });
  renameSync(join(machine.root, path), join(machine.root, to));
}

function deleteByHand({ ledger, log }, { name, root }, path) {
  log(`${name}: delete ${path}`);
  ledger.record(read(root, path), '');
  rmSync(join(root, path));
}

const ON_ANY_FILE = [...Array(7).fill(save), renameByHand, renameByHand, createByHand, deleteByHand];
const ON_A_NOTE = [...ON_ANY_FILE, add, append, setProperties, replace, move, move, remove];

/** Does one thing that a user may do, most often to the file that the others are working on too. */
export function act(history, machine, busyPath) {
  const { pick, chance } = history.dice;
  const paths = documentsIn(machine.root);
  const path = paths.includes(busyPath) && chance(0.6) ? busyPath : pick(paths);
  if (!path) return add(history, machine);
  return pick(isNote(path) ? ON_A_NOTE : ON_ANY_FILE)(history, machine, path);
}

/** Syncs in the machine's own way. Unless `isQuiet`, the editor is open meanwhile. */
export async function sync(history, machine, { isQuiet = false } = {}) {
  history.log(`${machine.name}: ${machine.usesPlainGit ? 'git pull and push' : 'sync'}`);
  if (machine.usesPlainGit) return syncWithPlainGit(history, machine);
  // In so small a vault, a few deletions are most of it.
  const command = () => machine.vault.sync({ accept: true });
  const result = await (isQuiet ? command() : whileEditing(history, machine, command));
  for (const conflict of result?.conflicts ?? []) history.log(`  ${JSON.stringify(conflict)}`);
  history.counts.conflicts += result?.conflicts.length ?? 0;
}
