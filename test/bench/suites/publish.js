import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { questionsAbout, readNotes, spread, unpack, writeNotes } from '../data.js';
import { inNewProcess, median, medianOver, report, reportRatio, sheaf, timed } from '../measure.js';
import { NATURAL_QUESTIONS } from '../natural-questions.js';

const RUNTIME = new URL('../../../dist/web.js', import.meta.url);

async function openSheaf(out, loaded = []) {
  const { openIndex } = await import(RUNTIME);
  return openIndex(async (name) => JSON.parse(await readFile(join(out, loaded[loaded.push(name) - 1]), 'utf8')));
}

/** From importing the runtime to six passages. */
export async function firstAnswer(out, question) {
  const loaded = [];
  const { ms: importing } = await timed(() => import(RUNTIME));
  const { ms } = await timed(async () => (await openSheaf(out, loaded)).search(question, { limit: 6 }));
  const kilobytes = loaded.reduce((sum, name) => sum + gzipSync(readFileSync(join(out, name))).length, 0) / 1000;
  return { ms: importing + ms, requests: loaded.length, kilobytes };
}

export async function warmAnswers(out, questions) {
  const index = await openSheaf(out);
  for (const question of questions.slice(150)) await index.search(question, { limit: 6 });
  const ms = await medianOver(questions.slice(0, 150), (question) => index.search(question, { limit: 6 }));
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return { ms, heap: (heapUsed + arrayBuffers) / 1e6, isOpen: Boolean(index) };
}

export async function buildMiniSearchFile(folder, file) {
  const { buildMiniSearch } = await import('../peers.js');
  const notes = readNotes(folder);
  const { ms, result } = await timed(() => buildMiniSearch(notes));
  writeFileSync(file, JSON.stringify(result));
  return ms;
}

export async function miniSearchAnswers(file, questions) {
  const [{ default: MiniSearch }, { MINISEARCH_OPTIONS }] = await Promise.all([
    import('minisearch'),
    import('../peers.js'),
  ]);
  const { ms: opening, result: index } = await timed(() =>
    MiniSearch.loadJSON(readFileSync(file, 'utf8'), MINISEARCH_OPTIONS),
  );
  const ms = await medianOver(questions, (question) => index.search(question));
  return { first: opening + ms, warm: ms };
}

export async function buildPagefind(folder, outputPath) {
  const { index } = await (await import('pagefind')).createIndex();
  for (const { path, title, text } of readNotes(folder)) {
    await index.addCustomRecord({ url: `/${path}`, content: text, language: 'en', meta: { title } });
  }
  await index.writeFiles({ outputPath });
  writeFileSync(join(outputPath, 'package.json'), '{"type":"module"}');
  return true;
}

/** Pagefind's browser runtime, with its requests answered from disk as Sheaf's are. */
export async function pagefindAnswer(out, question) {
  await new Response('').arrayBuffer();
  globalThis.fetch = async (url) =>
    new Response(await readFile(join(out, String(url).replace(/^.*\/pagefind\/|\?.*/g, ''))));
  const { ms } = await timed(async () => {
    const pagefind = await import(pathToFileURL(join(out, 'pagefind.js')));
    await pagefind.options({ basePath: '/pagefind/' });
    const { results } = await pagefind.search(question);
    await Promise.all(results.slice(0, 6).map((result) => result.data()));
  });
  return ms;
}

async function reportWorkerd(name, out, questions) {
  if (process.platform !== 'linux') return console.log(`  CPU time in workerd, ${name}: measured only on Linux`);
  const { firstContextsInWorkerd } = await import('../workerd.js');
  for (const warmsUp of [true, false]) {
    const costs = await firstContextsInWorkerd(out, questions, { warmsUp });
    const [own, all, start] = ['own', 'all', 'start'].map((key) => median(costs.map((cost) => cost[key])));
    const detail = `${all.toFixed(1)} ms with V8's other threads; ${Math.round(start)} ms to start`;
    report(`CPU in workerd ${warmsUp ? 'after' : 'without'} warmUp, ${name}`, own, 'ms', { atMost: 10, detail });
  }
}

/** Adds a sentence to each of five notes in turn, and builds after each. */
function reportRebuild(folder, notes, out, firstBuild) {
  const timesOf = () =>
    new Map(
      JSON.parse(readFileSync(join(out, '.sheaf-build.json'))).map((name) => [name, statSync(join(out, name)).mtimeMs]),
    );
  const edited = spread(notes, 5);
  const rebuilds = edited.map(({ path, text }) => {
    const before = timesOf();
    writeFileSync(join(folder, path), `${text}\nThis sentence about browsers and their quirks was added later.\n`);
    const ms = sheaf(['build', '--vault', folder, '--out', out]);
    return { ms, share: [...timesOf()].filter(([name, time]) => before.get(name) !== time).length / before.size };
  });
  writeNotes(folder, edited);
  reportRatio(
    'a rebuild after one edit, against the first build',
    [median(rebuilds.map(({ ms }) => ms)), firstBuild],
    0.3,
  );
  report('the most files that it rewrote', 100 * Math.max(...rebuilds.map(({ share }) => share)), '%', { atMost: 10 });
}

export default async function (context) {
  const folder = unpack(context, 'mdn-content');
  const notes = readNotes(folder);
  const questions = questionsAbout(notes, 1000);
  const few = spread(questions, 15);
  const [out, miniSearchFile] = ['published', 'minisearch.json'].map((name) => join(context.scratch, name));
  const call = (name, ...args) => inNewProcess(import.meta.url, name, ...args);

  const building = sheaf(['build', '--vault', folder, '--out', out]);
  reportRatio(
    'build as a process, against MiniSearch',
    [building, call('buildMiniSearchFile', folder, miniSearchFile)],
    0.5,
  );
  report('files', JSON.parse(readFileSync(join(out, '.sheaf-build.json'))).length, '', { atMost: 20_000 });
  report('the runtime, minified and gzipped', gzipSync(readFileSync(RUNTIME)).length / 1000, 'KB', { atMost: 14 });

  const answers = few.map((question) => call('firstAnswer', out, question));
  const typical = (key, list = answers) => median(list.map((answer) => answer[key]));
  const worst = (key) => `at most ${Math.round(Math.max(...answers.map((answer) => answer[key])))}`;
  const miniSearch = call('miniSearchAnswers', miniSearchFile, questions.slice(0, 150));
  reportRatio('first answer, against MiniSearch', [typical('ms'), miniSearch.first], 1 / 150);
  report('loaded for it, gzipped', typical('kilobytes'), 'KB', { atMost: 100 });
  report('the most loaded for one', Math.max(...answers.map(({ kilobytes }) => kilobytes)), 'KB', { atMost: 300 });
  report('requests for it', typical('requests'), '', { atMost: 16, detail: worst('requests') });
  const warm = call('warmAnswers', out, questions);
  reportRatio('warm query, against MiniSearch', [warm.ms, miniSearch.warm], 0.04);
  report('heap after 1,000 different queries', warm.heap, 'MB', { atMost: 40 });

  const sample = spread(notes, 500);
  const small = join(context.scratch, 'published-500');
  sheaf(['build', '--vault', writeNotes(join(context.scratch, 'five-hundred'), sample), '--out', small]);
  await reportWorkerd('500 notes', small, questionsAbout(sample, 15));
  await reportWorkerd('13,000 notes', out, few);
  await reportWorkerd('13,000 notes, natural questions', out, spread(NATURAL_QUESTIONS, 25));
  reportRebuild(folder, notes, out, building);

  const pagefind = join(context.scratch, 'pagefind');
  call('buildPagefind', folder, pagefind);
  reportRatio(
    'first answer, against Pagefind',
    [typical('ms'), median(few.map((question) => call('pagefindAnswer', pagefind, question)))],
    1 / 4,
  );
}
