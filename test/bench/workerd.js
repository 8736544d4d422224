import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { Miniflare } from 'miniflare';
import { openIndex } from '../../dist/web.js';

const built = (name) => JSON.stringify(fileURLToPath(new URL(`../../dist/${name}`, import.meta.url)));

/** As the example Worker starts. */
const WARM_UP = `import { warmUp } from ${built('web-warm-up.js')}; await warmUp();`;

// The files are in memory as text, so that the figure has their parsing and none of a network's work.
const WORKER = `
  import { openIndex } from ${built('web.js')};
  export default {
    async fetch(request, { QUESTION, ...files }) {
      if (!request.url.endsWith('/ask')) return new Response('');
      const index = await openIndex(async (name) => JSON.parse(files[name]));
      return Response.json(await index.context(QUESTION));
    },
  };`;

async function filesFor(out, question) {
  const files = {};
  const load = async (name) => {
    files[name] = readFileSync(join(out, name), 'utf8');
    return JSON.parse(files[name]);
  };
  await (await openIndex(load)).context(question);
  return files;
}

/** Linux counts each thread's time in nanoseconds. A Worker's own clock stands still while it computes. */
function cpuOf(pid) {
  const timeOf = (thread) => Number(readFileSync(`/proc/${pid}/task/${thread}/schedstat`, 'utf8').split(' ')[0]) / 1e6;
  return { own: timeOf(pid), all: readdirSync(`/proc/${pid}/task`).reduce((sum, thread) => sum + timeOf(thread), 0) };
}

function workerdPid() {
  const children = readFileSync(`/proc/${process.pid}/task/${process.pid}/children`, 'utf8').trim().split(' ');
  return children.find((pid) => readFileSync(`/proc/${pid}/comm`, 'utf8').startsWith('workerd'));
}

/**
 * For each question, the CPU milliseconds of its `context` as the first in a new isolate: of the thread that runs the
 * request, and of all, which includes V8's compiler and collector. What an empty request costs is taken off.
 * `start` is the mean time that workerd took to start each isolate.
 */
export async function firstContextsInWorkerd(out, questions, { warmsUp }) {
  const options = { bundle: true, write: false, format: 'esm', platform: 'neutral' };
  const { outputFiles } = await build({
    ...options,
    stdin: { contents: (warmsUp ? WARM_UP : '') + WORKER, resolveDir: '/' },
  });
  const workers = [];
  for (const [number, QUESTION] of questions.entries()) {
    const bindings = { QUESTION, ...(await filesFor(out, QUESTION)) };
    const routes = [`*/${number}/*`];
    workers.push({ name: `w${number}`, modules: true, script: outputFiles[0].text, bindings, routes });
  }
  const runtime = new Miniflare({ cf: false, workers });
  try {
    const url = await runtime.ready;
    const pid = workerdPid();
    const start = cpuOf(pid).own / questions.length;
    const cost = async (path) => {
      const before = cpuOf(pid);
      const response = await fetch(new URL(path, url));
      const text = await response.text();
      if (!response.ok) throw new Error(text);
      // The count is brought up to date when the thread next sleeps.
      await new Promise((resolve) => setTimeout(resolve, 50));
      const after = cpuOf(pid);
      return { own: after.own - before.own, all: after.all - before.all };
    };
    const costs = [];
    for (const number of questions.keys()) {
      await cost(`${number}/empty`);
      const empty = await cost(`${number}/empty`);
      const asked = await cost(`${number}/ask`);
      costs.push({ own: asked.own - empty.own, all: asked.all - empty.all, start });
    }
    return costs;
  } finally {
    await runtime.dispose();
  }
}
