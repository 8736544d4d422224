import { spawnSync } from 'node:child_process';
import { git, ID_LINE, notesWithTakenId, read, write } from './files.js';

function commitAll(root) {
  git(root, 'add', '--all');
  const { status, stdout, stderr } = tryGit(root, 'commit', '--message=By hand');
  if (status !== 0 && !stdout.includes('nothing to commit')) throw new Error(`git commit failed: ${stderr}`);
}

function tryGit(cwd, ...args) {
  return spawnSync('git', args, { cwd, encoding: 'utf8', env: { ...process.env, LC_ALL: 'C' } });
}

/** git keeps a note twice when it misses a move, or both sides moved it. The user takes the id out of one. */
function partTwins(root, parents) {
  for (const { path, line } of notesWithTakenId(root)) {
    const holders = (commit) => tryGit(root, 'grep', '-lF', line.trim(), commit).stdout.trim().split('\n');
    // Twins that one side already had are not git's doing, and stay to be found.
    if (parents.every((commit) => holders(commit).length < 2)) write(root, path, read(root, path).replace(ID_LINE, ''));
  }
}

/**
 * Syncs as someone does who has only Sheaf's merge driver. Where git stops, as at an edit against a deletion, they keep
 * every file that it left. They never edit markers away, so any that git wrote are found at the end.
 */
export function syncWithPlainGit({ log }, { root }) {
  commitAll(root);
  const { status, stdout, stderr } = tryGit(root, 'pull', '--no-edit');
  const conflicts = stdout.split('\n').filter((line) => line.startsWith('CONFLICT'));
  if (status !== 0 && conflicts.length === 0) throw new Error(`git pull failed: ${stderr}`);
  for (const line of conflicts) log(`  ${line}`);
  if (conflicts.length > 0 || stdout.includes('Merge made')) {
    partTwins(root, ['ORIG_HEAD', 'FETCH_HEAD']);
    commitAll(root);
  }
  git(root, 'push', '--quiet');
}
