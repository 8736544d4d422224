import { mkdtempSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { canvasOf, newBody, newCard, newPicture, newSpan } from './contents.js';
import { git, write } from './files.js';
import { History } from './history.js';

/** git names the remote in a merge's message, so its address must not depend on the folder. */
const REMOTE = '../remote.git';

const gitSettings = (name) => `[user]
name = User ${name}
email = ${name}@example.com
[init]
defaultBranch = main
templateDir =
[gc]
auto = 0
[maintenance]
auto = false
[receive]
autogc = false
[core]
fsync = none
`;

function firstFiles(ledger) {
  return {
    'notes/Alpha.md': `---\nid: alpha1\n---\n${newBody(ledger, ['Beta'])}\n${newSpan(ledger)}`,
    'notes/Beta.md': `---\nid: beta1\n---\n${newBody(ledger, ['Alpha'])}`,
    'notes/deep/Gamma.md': `${newSpan(ledger)}\n${newBody(ledger, ['Alpha', 'Beta'])}`,
    'notes/Board.canvas': canvasOf([newCard(ledger), newCard(ledger)]),
    'attachments/Alpha.png': newPicture(ledger),
  };
}

async function startVault({ library, ledger, folder }, { root }) {
  for (const [path, text] of Object.entries(firstFiles(ledger))) {
    write(root, path, text);
    ledger.record('', text);
  }
  git(folder, 'init', '--bare', 'remote.git');
  await library.initVault(root);
  git(root, 'remote', 'add', 'origin', REMOTE);
  git(root, 'push', '--set-upstream', 'origin', 'main');
}

async function cloneVault({ library, folder }, { root }) {
  await library.initVault(root, { from: join(folder, 'remote.git') });
  git(root, 'remote', 'set-url', 'origin', REMOTE);
}

/** A new folder beside a seed's own, for what several seeds start from. */
export const folderBeside = (folder) => mkdtempSync(join(dirname(folder), 'start-'));

async function makeStart(library, folder) {
  const history = new History(library, folder, 0);
  for (const machine of history.machines) {
    write(machine.home, 'gitconfig', gitSettings(machine.name));
    write(machine.home, 'machine.json', JSON.stringify({ name: machine.name }));
    await history.step(machine, machine === history.machines[0] ? startVault : cloneVault);
  }
  return history;
}

let start;

/** Three equal clones of a small vault. A process makes them once, beside `folder`, and every seed copies them. */
export function commonStart(library, folder) {
  start ??= makeStart(library, folderBeside(folder));
  return start;
}
