import { openVault } from '../../../dist/library.js';
import { questionsAbout, readNotes, unpack } from '../data.js';
import { inNewProcess, medianOver, peakMegabytes, report, reportRatio, timed } from '../measure.js';
import { NATURAL_QUESTIONS } from '../natural-questions.js';
import { buildMiniSearch } from '../peers.js';

/** The first index, its snapshot included, then each question once. `warmUps` are other questions. */
export async function measureSheaf(folder, cache, warmUps = [], questionSets = {}) {
  process.env.SHEAF_CACHE_DIR = cache;
  const vault = await openVault(folder);
  const { ms: build, result } = await timed(() => vault.search('flex container'));
  if (result.hits.length === 0) throw new Error('The index found nothing.');
  const measures = { build, memory: peakMegabytes() };
  for (const question of warmUps) await vault.search(question);
  for (const [mode, questions] of Object.entries(questionSets)) {
    measures[mode] = await medianOver(questions, (question) => vault.search(question, { mode }));
  }
  await vault.close();
  return measures;
}

export async function measureMiniSearch(folder, warmUps, questionSets) {
  const notes = readNotes(folder);
  const { ms: build, result: index } = await timed(() => buildMiniSearch(notes));
  const measures = { build };
  for (const question of warmUps) index.search(question);
  for (const [mode, questions] of Object.entries(questionSets)) {
    measures[mode] = await medianOver(questions, (question) => index.search(question));
  }
  return measures;
}

/** A new process on an index that is already built: its first dozen questions, and the others after two hundred more. */
export async function measureNatural(folder, cache, warmUps) {
  process.env.SHEAF_CACHE_DIR = cache ?? '';
  const engine = cache ? await openVault(folder) : buildMiniSearch(readNotes(folder));
  const ask = (question) => engine.search(question);
  const first = await medianOver(NATURAL_QUESTIONS.slice(0, 12), ask);
  for (const question of warmUps) await ask(question);
  return { first, warm: await medianOver(NATURAL_QUESTIONS.slice(12), ask) };
}

export default async function (context) {
  const folder = unpack(context, 'mdn-content');
  const questions = questionsAbout(readNotes(folder), 450);
  const [warmUps, auto, keyword] = [0, 1, 2].map((third) => questions.filter((_, index) => index % 3 === third));
  const asked = [warmUps.slice(0, 30), { auto, keyword }];
  const ours = inNewProcess(import.meta.url, 'measureSheaf', folder, `${context.scratch}/first-index`, ...asked);
  const theirs = inNewProcess(import.meta.url, 'measureMiniSearch', folder, ...asked);
  reportRatio('first index, against MiniSearch', [ours.build, theirs.build], 0.4);
  report('peak memory', ours.memory, 'MB', { atMost: 500 });
  reportRatio('warm auto search, against MiniSearch', [ours.auto, theirs.auto], 0.2);
  reportRatio('warm keyword search, against MiniSearch', [ours.keyword, theirs.keyword], 0.1);
  const [natural, ofPeer] = [`${context.scratch}/first-index`, null].map((cache) =>
    inNewProcess(import.meta.url, 'measureNatural', folder, cache, questions.slice(0, 200)),
  );
  reportRatio('natural questions, the first dozen', [natural.first, ofPeer.first], 0.1);
  reportRatio('natural questions, warm', [natural.warm, ofPeer.warm], 0.04);
}
