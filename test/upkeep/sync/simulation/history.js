import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { diceFor } from '../../../support/random.js';
import { git } from './files.js';
import { Ledger } from './ledger.js';
import { problemsOf } from './problems.js';
import { atStep } from './replay.js';

/** Three machines and their remote in one folder, and all that has been done to them. */
export class History {
  ledger = new Ledger();
  steps = 0;
  counts = { conflicts: 0, saves: 0 };
  lines = [];
  log = (line) => void this.lines.push(line);

  constructor(library, folder, seed) {
    this.library = library;
    this.folder = folder;
    this.dice = diceFor(seed);
    this.machines = ['a', 'b', 'c'].map((name) => ({
      name,
      root: join(folder, name),
      home: join(folder, `home-${name}`),
      usesPlainGit: name === 'c',
    }));
  }

  /** A history that goes on from this one in the empty `folder`. Copying is far quicker than cloning. */
  copyTo(folder, seed) {
    cpSync(this.folder, folder, { recursive: true });
    const copy = new History(this.library, folder, seed);
    Object.assign(copy.ledger, structuredClone(this.ledger));
    copy.steps = this.steps;
    return copy;
  }

  /** Runs `work(history, machine, ...args)` as the next step. */
  step(machine, work, ...args) {
    return atStep(++this.steps, machine, () => work(this, machine, ...args));
  }

  /** Opens the machines' vaults for the time of `play`. */
  async withVaults(machines, play) {
    const open = async (_, machine) => {
      machine.vault = await this.library.openVault(machine.root, { watch: false });
    };
    for (const machine of machines) await this.step(machine, open);
    try {
      await play();
    } finally {
      for (const machine of machines) await this.step(machine, () => machine.vault.close());
    }
  }

  /** Plays the rest of the history, which must leave the machines in sync, and says how it ended. */
  async finish(machines, play) {
    const outcome = { head: undefined, problems: [] };
    try {
      await this.withVaults(machines, play);
      outcome.head = git(join(this.folder, 'remote.git'), 'rev-parse', 'main');
      outcome.problems = problemsOf(machines, outcome.head, this.ledger);
    } catch (error) {
      outcome.problems = [`failed: ${error.message}`];
    }
    return { ...outcome, ...this.counts, log: this.lines.join('\n') };
  }
}
