import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { questionsAbout, readNotes, unpack } from '../data.js';
import { inNewProcess, median, report, reportRatio, sheaf } from '../measure.js';

function published(folder, out, questions) {
  sheaf(['build', '--vault', folder, '--out', out]);
  const suite = new URL('./publish.js', import.meta.url).href;
  const answers = questions.map((question) => inNewProcess(suite, 'firstAnswer', out, question));
  const files = JSON.parse(readFileSync(join(out, '.sheaf-build.json'))).length;
  rmSync(out, { recursive: true });
  const typical = (key) => median(answers.map((answer) => answer[key]));
  return { files, ms: typical('ms'), kilobytes: typical('kilobytes') };
}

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
  const questions = questionsAbout(readNotes(one), 15);
  const [ofOne, ofTen] = [one, ten].map((folder) =>
    published(folder, join(context.scratch, 'scale-published'), questions),
  );
  report('files of ten copies, built', ofTen.files, '', { atMost: 20_000 });
  reportRatio('first edge answer from ten copies, against one', [ofTen.ms, ofOne.ms], 2);
  reportRatio('loaded for it, gzipped', [ofTen.kilobytes, ofOne.kilobytes], undefined, 'KB');
  rmSync(ten, { recursive: true });
}
