import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { initVault, openVault } from '../../../dist/library.js';
import { questionsAbout, readNotes, unpack } from '../data.js';
import { BINARY, inNewProcess, report, sheaf, timed } from '../measure.js';

const LOAD = new URL('../load.js', import.meta.url).href;
const CLIENTS = 32;
/** Loaded into the server, so that it reports its live memory when asked. */
const MEMORY_PROBE = `process.on('message', () => {
  gc();
  const { heapUsed, external } = process.memoryUsage();
  process.send((heapUsed + external) / 2 ** 20);
});
process.channel.unref();`;

const node = async (...args) => JSON.parse((await promisify(execFile)(process.execPath, args)).stdout);

/** Like `inNewProcess`, but this process can go on working meanwhile. */
function load(name, ...args) {
  const call = `(await import(${JSON.stringify(LOAD)})).${name}(...JSON.parse(process.argv[1]))`;
  return node('--input-type=module', '-e', `console.log(JSON.stringify(await ${call}))`, JSON.stringify(args));
}

export default async function (context) {
  const large = unpack(context, 'mdn-content');
  await searching(large, questionsAbout(readNotes(large), 300), 20);
  await writing(join(context.scratch, 'server-writes'), 500);
}

async function withServer(vault, work) {
  const token = crypto.randomUUID();
  const flags = ['--expose-gc', '--import', `data:text/javascript,${encodeURIComponent(MEMORY_PROBE)}`];
  // The rate cap is not what is measured.
  const args = ['serve', '--vault', vault, '--port', '0', '--rate', '1000000', '--json'];
  const child = spawn(process.execPath, [...flags, BINARY, ...args], {
    env: { ...process.env, SHEAF_TOKEN: token },
    stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
  });
  const exited = once(child, 'exit');
  const megabytes = async () => {
    child.send('memory');
    return (await once(child, 'message'))[0];
  };
  try {
    const { url } = JSON.parse((await once(child.stdout, 'data'))[0]);
    await work({ url, token, pid: child.pid }, { megabytes, exited });
  } finally {
    child.kill('SIGTERM');
    await exited;
  }
}

/** Searches a second, after a warm-up like the server's. */
export async function libraryLoop(folder, questions, seconds) {
  const vault = await openVault(folder);
  const loop = async (ms) => {
    const start = performance.now();
    let count = 0;
    while (performance.now() - start < ms) await vault.search(questions[count++ % questions.length]);
    return count / ((performance.now() - start) / 1000);
  };
  await loop(seconds * 250);
  return loop(seconds * 1000);
}

export async function searching(folder, questions, seconds) {
  sheaf(['search', 'index', '--vault', folder]);
  const library = inNewProcess(import.meta.url, 'libraryLoop', folder, questions, seconds);
  await withServer(folder, async (server, { megabytes }) => {
    // Bounded caches fill first.
    await load('searches', server, questions, CLIENTS, seconds / 4);
    const before = await megabytes();
    const { perSecond, errors } = await load('searches', server, questions, CLIENTS, seconds);
    const after = await megabytes();
    report(`${CLIENTS} clients searching, against the library`, perSecond / library, '×', {
      atLeast: 0.5,
      detail: `${perSecond.toFixed(0)} against ${library.toFixed(0)} a second`,
    });
    report('failed searches', errors, '', { atMost: 0 });
    report('server memory, after against before', after / before, '×', {
      atMost: 1.1,
      detail: `${after.toFixed(1)} against ${before.toFixed(1)} MB`,
    });
  });
}

export async function writing(folder, count) {
  await initVault(folder);
  const gitLines = (...args) =>
    execFileSync('git', args, { cwd: folder, encoding: 'utf8' }).split('\n').filter(Boolean);
  const reportLost = (measure, paths) => {
    const committed = new Set(gitLines('ls-tree', '-r', '--name-only', 'HEAD'));
    const lost = paths.filter((path) => !committed.has(path));
    report(measure, lost.length, '', { atMost: 0, detail: `of ${paths.length}` });
  };
  const writeByCli = async () => {
    const paths = [];
    for (let at = 0; at < count / 25; at++)
      paths.push((await node(BINARY, 'add', `Typed ${at}`, '--vault', folder, '--json')).path);
    return paths;
  };
  await withServer(folder, async (server, { exited }) => {
    const [served, typed] = await Promise.all([timed(() => load('writes', server, 'Served', count)), writeByCli()]);
    report('concurrent writes acknowledged', served.result.length, '', {
      atLeast: count,
      detail: `in ${(served.ms / 1000).toFixed(1)} s`,
    });
    reportLost("acknowledged notes not in git, with the CLI's", [...served.result, ...typed]);

    const last = await load('writes', server, 'Last', count / 5, 3);
    const [code] = await exited;
    reportLost('SIGTERM: acknowledged notes not in git', last);
    report('SIGTERM: files left uncommitted', gitLines('status', '--porcelain').length, '', { atMost: 0 });
    report('SIGTERM: exit code', code ?? 1, '', { atMost: 0 });
  });
}
