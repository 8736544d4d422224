import { readFileSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { questionsAbout, readNotes, spread, unpack, writeNotes } from '../data.js';
import { inNewProcess, median, medianOver, report, reportRatio, sheaf, timed } from '../measure.js';

const RUNTIME = new URL('../../../dist/web.js', import.meta.url);

async function openSheaf(out, loaded = []) {
  const { openIndex } = await import(RUNTIME);
  return openIndex(async (name) => JSON.parse(await readFile(join(out, loaded[loaded.push(name) - 1]), 'utf8')));
}

/** From importing the runtime to six passages. The CPU time leaves the import out, as a Worker counts it as start-up. */
export async function firstAnswer(out, question) {
  const loaded = [];
  const { ms: importing } = await timed(() => import(RUNTIME));
  const before = process.cpuUsage();
  const { ms } = await timed(async () => (await openSheaf(out, loaded)).search(question, { limit: 6 }));
  const { user, system } = process.cpuUsage(before);
  const kilobytes = loaded.reduce((sum, name) => sum + gzipSync(readFileSync(join(out, name))).length, 0) / 1000;
  return { ms: importing + ms, cpu: (user + system) / 1000, requests: loaded.length, kilobytes };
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
    0.6,
  );
  report('files', JSON.parse(readFileSync(join(out, '.sheaf-build.json'))).length, '', { atMost: 5000 });
  report('the runtime, minified and gzipped', gzipSync(readFileSync(RUNTIME)).length / 1000, 'KB', { atMost: 12 });

  const answers = few.map((question) => call('firstAnswer', out, question));
  const typical = (key, list = answers) => median(list.map((answer) => answer[key]));
  const worst = (key) => `at most ${Math.round(Math.max(...answers.map((answer) => answer[key])))}`;
  const miniSearch = call('miniSearchAnswers', miniSearchFile, questions.slice(0, 150));
  reportRatio('first answer, against MiniSearch', [typical('ms'), miniSearch.first], 1 / 40);
  report('loaded for it, gzipped', typical('kilobytes'), 'KB', { atMost: 300, detail: worst('kilobytes') });
  report('requests for it', typical('requests'), '', { atMost: 16, detail: worst('requests') });
  const warm = call('warmAnswers', out, questions);
  reportRatio('warm query, against MiniSearch', [warm.ms, miniSearch.warm], 1 / 20);
  report('heap after 1,000 different queries', warm.heap, 'MB', { atMost: 40 });

  const sample = spread(notes, 500);
  const small = join(context.scratch, 'published-500');
  sheaf(['build', '--vault', writeNotes(join(context.scratch, 'five-hundred'), sample), '--out', small]);
  report(
    "first answer's CPU time, 500 notes",
    typical(
      'cpu',
      questionsAbout(sample, 15).map((question) => call('firstAnswer', small, question)),
    ),
    'ms',
  );
  report("first answer's CPU time, 13,000 notes", typical('cpu'), 'ms');

  const pagefind = join(context.scratch, 'pagefind');
  call('buildPagefind', folder, pagefind);
  reportRatio(
    'first answer, against Pagefind',
    [typical('ms'), median(few.map((question) => call('pagefindAnswer', pagefind, question)))],
    1 / 4,
  );
}
