import { appendFileSync, cpSync } from 'node:fs';
import { join } from 'node:path';
import { readNotes, spread, unpack } from '../data.js';
import { median, reportRatio, run, sheaf } from '../measure.js';

const ROUNDS = 9;

/** Two copies of the vault, each with its own bare remote. They take turns with the same ten edits. */
export default async function (context) {
  const source = unpack(context, 'mdn-content');
  const paths = spread(readNotes(source), 10 * ROUNDS).map(({ path }) => path);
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
  const rounds = Array.from({ length: ROUNDS }, (_, round) => {
    const edit = (folder) =>
      paths.slice(10 * round, 10 * round + 10).map((path) => appendFileSync(join(folder, path), '\nOne more line.\n'));
    edit(ours);
    const withSheaf = sheaf(['sync', '--vault', ours]);
    edit(plain);
    const steps = [['add', '--all'], ['commit', '--message=Edit'], ['pull'], ['push']];
    return [withSheaf, steps.reduce((sum, args) => sum + git(plain, ...args), 0)];
  });
  reportRatio(
    'sync of ten notes, against add, commit, pull, push',
    [0, 1].map((side) => median(rounds.map((pair) => pair[side]))),
    2,
  );
}
