import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { unpack } from '../data.js';
import { inNewProcess, reportRatio } from '../measure.js';

export default async function (context) {
  const one = unpack(context, 'mdn-content');
  const ten = join(context.scratch, 'ten-copies');
  for (let copy = 0; copy < 10; copy++) cpSync(one, join(ten, `copy${copy}`), { recursive: true });
  const suite = new URL('./index.js', import.meta.url).href;
  const [small, large] = [one, ten].map((folder) =>
    inNewProcess(suite, 'measureSheaf', folder, join(context.scratch, 'scale')),
  );
  reportRatio('index time of ten copies, against one', [large.build, small.build], 12);
  reportRatio('peak memory of ten copies, against one', [large.memory, small.memory], 12, 'MB');
  rmSync(ten, { recursive: true });
}
