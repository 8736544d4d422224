import { join } from 'node:path';
import { questionsAbout, readNotes, spread, unpack, writeNotes } from '../data.js';
import { againstNode, reportRatio, sheaf } from '../measure.js';

export default async function (context) {
  const large = unpack(context, 'mdn-content');
  const notes = readNotes(large);
  const sample = spread(notes, 1000);
  const small = writeNotes(join(context.scratch, 'thousand'), sample);
  sheaf(['init', small]);
  for (const [name, vault, source, target] of [
    ['1,000 notes', small, sample, 5],
    ['mdn-content', large, notes, 7],
  ]) {
    sheaf(['search', 'index', '--vault', vault]);
    const times = againstNode(questionsAbout(source, 21), (question) => sheaf(['search', question, '--vault', vault]));
    reportRatio(`sheaf search on ${name}, against node -e 0`, times, target);
  }
  const times = againstNode(questionsAbout(notes, 21), (text) => sheaf(['add', text, '--vault', small]));
  reportRatio('sheaf add on 1,000 notes, against node -e 0', times, 8);
}
