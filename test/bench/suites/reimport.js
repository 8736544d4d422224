import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { unpack } from '../data.js';
import { median, report, reportRatio, sheaf } from '../measure.js';

const ROUNDS = 3;

/** One import into a new vault, then the same again. */
export default async function (context) {
  const source = unpack(context, 'mdn-content');
  const vault = join(context.scratch, 'reimport');
  const commits = () => Number(execFileSync('git', ['rev-list', '--count', 'HEAD'], { cwd: vault }));
  const importOnce = () => sheaf(['import', source, '--vault', vault]);
  sheaf(['init', vault]);
  const first = importOnce();
  const before = commits();
  const again = median(Array.from({ length: ROUNDS }, importOnce));
  reportRatio('unchanged mdn-content again, against the first run', [again, first], 0.25);
  report('commits made by importing it again', commits() - before, '', { atMost: 0 });
}
