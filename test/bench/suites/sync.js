import { appendFileSync, cpSync } from 'node:fs';
import { join } from 'node:path';
import { readNotes, spread, unpack } from '../data.js';
import { median, reportRatio, run, sheaf } from '../measure.js';

const ROUNDS = 9;
const TARGET = 1.5;
const PLAIN_STEPS = [['add', '--all'], ['commit', '--message=Edit'], ['pull', '--no-rebase', '--no-edit'], ['push']];

/** Two copies of the vault, each with its own bare remote and a second clone. They take turns with the same edits. */
export default async function (context) {
  const source = unpack(context, 'mdn-content');
  const paths = spread(readNotes(source), 20 * ROUNDS).map(({ path }) => path);
  const [ours, plain] = ['sync-sheaf', 'sync-git'].map((name) => join(context.scratch, name));
  const git = (cwd, ...args) => run('git', args, { cwd });
  cpSync(source, ours, { recursive: true });
  git(ours, 'init', '--initial-branch=main');
  git(ours, 'add', '--all');
  git(ours, 'commit', '--quiet', '--message=Start');
  git(ours, 'gc', '--quiet');
  sheaf(['init', ours]);
  git(context.scratch, 'clone', ours, plain);
  git(plain, 'remote', 'remove', 'origin');
  for (const folder of [ours, plain]) {
    git(context.scratch, 'clone', '--bare', folder, `${folder}.git`);
    git(folder, 'remote', 'add', 'origin', `${folder}.git`);
    git(folder, 'push', '--set-upstream', 'origin', 'main');
    git(folder, 'status');
  }
  for (const folder of [ours, plain]) git(context.scratch, 'clone', `${folder}.git`, `${folder}-other`);
  const editTen = (folder, batch) => {
    for (const path of paths.slice(10 * batch, 10 * batch + 10))
      appendFileSync(join(folder, path), '\nOne more line.\n');
  };
  const pushTenFromOther = (folder, batch) => {
    const other = `${folder}-other`;
    git(other, 'pull', '--ff-only');
    editTen(other, batch);
    git(other, 'commit', '--all', '--message=Edit elsewhere');
    git(other, 'push');
  };
  const syncWithGit = () => PLAIN_STEPS.reduce((sum, args) => sum + git(plain, ...args), 0);
  const measure = (name, prepare) => {
    const rounds = Array.from({ length: ROUNDS }, (_, round) => {
      prepare(ours, round);
      const withSheaf = sheaf(['sync', '--vault', ours]);
      prepare(plain, round);
      return [withSheaf, syncWithGit()];
    });
    const medians = [0, 1].map((side) => median(rounds.map((pair) => pair[side])));
    reportRatio(name, medians, TARGET);
  };
  measure('sync of ten notes, against add, commit, pull, push', editTen);
  measure('the same, while ten other notes come in', (folder, round) => {
    pushTenFromOther(folder, ROUNDS + round);
    editTen(folder, round);
  });
}
