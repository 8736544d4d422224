import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { filesOf, writeHistory } from '../../support/history.js';
import { mean, writeNotes } from '../data.js';
import { BINARY, report } from '../measure.js';

const read = (name) => JSON.parse(readFileSync(new URL(`../prompts/${name}.json`, import.meta.url), 'utf8'));
const sheaf = (args, input) => execFileSync(process.execPath, [BINARY, ...args], { input, encoding: 'utf8' });

/** A vault with these notes, and the conversations captured from transcripts. Each has a path by its title or id. */
function vaultWith(folder, project, notes, history) {
  const [vault, cwd] = [join(folder, 'vault'), join(folder, project)];
  const files = Object.entries(filesOf(notes)).map(([path, text]) => ({ path, text }));
  writeNotes(vault, files);
  mkdirSync(cwd);
  execFileSync('git', ['init', '-q'], { cwd });
  execFileSync('git', ['remote', 'add', 'origin', `https://example.com/team/${project}.git`], { cwd });
  const transcripts = writeHistory(join(folder, 'history'), history, cwd);
  const { sessions } = JSON.parse(sheaf(['session', 'import', transcripts, '--vault', vault, '--json']));
  if (sessions.length !== history.length) throw new Error(`Only ${sessions.length} conversations were captured.`);
  const idOf = (path) => /^conversation: (.*)/m.exec(readFileSync(join(vault, path), 'utf8'))[1];
  const paths = new Map([
    ...notes.map(({ title }, at) => [title, files[at].path]),
    ...sessions.map(({ path }) => [idOf(path), path]),
  ]);
  return { vault, cwd, paths };
}

/** Only totals are printed, so that the held-out prompts stay unseen. */
function measure(name, prompts, { vault, cwd, paths }) {
  const packFor = ({ prompt }) => {
    const output = sheaf(['hook', 'prompt', '--vault', vault], JSON.stringify({ cwd, prompt }));
    return output && JSON.parse(output).hookSpecificOutput.additionalContext;
  };
  const isGiven = (pack, wants) => wants.some((want) => paths.has(want) && pack.includes(paths.get(want)));
  const quiet = prompts.filter(({ wants }) => wants.length === 0).map((one) => packFor(one) === '');
  const found = prompts
    .filter(({ wants }) => wants.some((want) => paths.has(want)))
    .map((one) => isGiven(packFor(one), one.wants));
  const share = (label, results, atLeast) =>
    report(`${name}: ${label}`, 100 * mean(results.map(Number)), '%', {
      atLeast,
      detail: `${results.filter(Boolean).length} of ${results.length}`,
    });
  share('get nothing', quiet, 90);
  share('get their note', found, 85);
}

export default function ({ scratch }) {
  for (const count of [0, 100]) {
    const setting = vaultWith(join(scratch, `quiet-${count}`), 'fleet', read('notes'), read('history').slice(0, count));
    for (const half of ['tuning', 'held-out'])
      measure(`${count} conversations, ${half}`, read(`prompts-${half}`), setting);
  }
  const campus = vaultWith(join(scratch, 'quiet-campus'), 'campus', read('campus-notes'), read('campus-history'));
  measure('another project', read('campus-prompts'), campus);
}
