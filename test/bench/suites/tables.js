import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BINARY, median, report, reportRatio, run, sheaf, timed } from '../measure.js';

const ROUNDS = 3;
const WORDS = 'order invoice customer parcel refund supplier stock price delivery warehouse account'.split(' ');

function tableOf(scratch, count) {
  const rows = Array.from({ length: count }, (_, index) => {
    const words = Array.from({ length: 40 }, (_, at) => WORDS[(index + at * at) % WORDS.length]);
    return `${String(index).padStart(6, '0')},Item ${index},${words[0]},2026-05-01,"${words.join(' ')}, and ${index}."`;
  });
  const file = join(scratch, `rows-${count}.csv`);
  writeFileSync(file, `id,name,group,created,notes\n${rows.join('\n')}\n`);
  return file;
}

function importOnce(scratch, file) {
  const vault = mkdtempSync(join(scratch, 'table-'));
  sheaf(['init', vault]);
  const [probe, peak] = [join(scratch, 'peak.cjs'), join(scratch, 'peak.txt')];
  const record = `require('node:fs').writeFileSync(${JSON.stringify(peak)}, String(process.resourceUsage().maxRSS))`;
  writeFileSync(probe, `process.on('exit', () => ${record});`);
  const ms = run(process.execPath, ['--require', probe, BINARY, 'import', file, '--folder', 'rows', '--vault', vault]);
  return { vault, ms, megabytes: Number(readFileSync(peak, 'utf8')) / 1024 };
}

/** Writes and commits the very files that the import made. */
async function plainLoop(scratch, vault, count) {
  const names = Array.from({ length: count }, (_, index) => join('rows', `Item ${index}.md`));
  const files = names.map((name) => [name, readFileSync(join(vault, name))]);
  const cwd = mkdtempSync(join(scratch, 'plain-'));
  mkdirSync(join(cwd, 'rows'));
  run('git', ['init'], { cwd });
  const { ms } = await timed(() => {
    for (const [name, bytes] of files) writeFileSync(join(cwd, name), bytes);
    run('git', ['add', '--all'], { cwd });
    run('git', ['commit', '--quiet', '--message=Import'], { cwd });
  });
  return ms;
}

export default async function ({ scratch, rows = 10_000 }) {
  const file = tableOf(scratch, rows);
  const [ours, plain] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    const { vault, ms } = importOnce(scratch, file);
    ours.push(ms);
    plain.push(await plainLoop(scratch, vault, rows));
  }
  reportRatio(`import of ${rows} rows, against a loop and git`, [median(ours), median(plain)], 3);
  const large = importOnce(scratch, tableOf(scratch, rows * 10));
  reportRatio(`import of ${rows * 10} rows, against ${rows}`, [large.ms, median(ours)], 12);
  report(`peak memory for ${rows * 10} rows`, large.megabytes, 'MB', { atMost: 500 });
}
