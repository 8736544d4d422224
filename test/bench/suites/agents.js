import { join } from 'node:path';
import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { openVault } from '../../../dist/library.js';
import { questionsAbout, readNotes, spread, unpack, writeNotes } from '../data.js';
import { againstNode, BINARY, median, report, reportRatio, sheaf, timed } from '../measure.js';

/** Loaded into the server, so that it reports its live memory when it gets a signal. */
const MEMORY_PROBE = `process.on('SIGUSR2', () => {
  gc();
  const { heapUsed, external } = process.memoryUsage();
  console.error('memory', (heapUsed + external) / 2 ** 20);
});`;

export default async function (context) {
  const large = unpack(context, 'mdn-content');
  const notes = readNotes(large);
  const sample = spread(notes, 1000);
  const small = writeNotes(join(context.scratch, 'agents-thousand'), sample);
  promptHook('1,000 notes', small, questionsAbout(sample, 21), 6);
  promptHook('mdn-content', large, questionsAbout(notes, 21), 7.5);
  await roundTrip(small, questionsAbout(sample, 300));
  await serverMemory(small, questionsAbout(sample, 300), 10_000);
}

export function promptHook(name, vault, prompts, target) {
  sheaf(['search', 'index', '--vault', vault]);
  const times = againstNode(prompts, (prompt, index) => {
    const input = JSON.stringify({ session_id: `bench-${index}`, cwd: vault, prompt });
    return sheaf(['hook', 'prompt', '--vault', vault], { input });
  });
  reportRatio(`prompt hook on ${name}, against node -e 0`, times, target);
}

async function connect(vault, nodeFlags = []) {
  const transport = new StdioClientTransport({
    command: process.execPath,
    args: [...nodeFlags, BINARY, 'mcp', '--vault', vault],
    cwd: vault,
    env: process.env,
    stderr: 'pipe',
  });
  const client = new Client({ name: 'bench', version: '1' });
  await client.connect(transport);
  const call = async (name, input) => {
    const { isError, content } = await client.callTool({ name, arguments: input });
    if (isError) throw new Error(content[0].text);
  };
  return { client, transport, call };
}

export async function roundTrip(folder, questions) {
  const vault = await openVault(folder);
  const { client, call } = await connect(folder);
  const pairs = [];
  for (const query of questions) {
    const served = await timed(() => call('search', { query, limit: 8 }));
    const direct = await timed(() => vault.search(query, { limit: 8 }));
    pairs.push([served.ms, direct.ms]);
  }
  await Promise.all([client.close(), vault.close()]);
  const library = median(pairs.map(([, direct]) => direct));
  report('MCP search round trip', median(pairs.map(([served]) => served)), 'ms', {
    atMost: 2 * library + 2,
    detail: `the library call takes ${library.toFixed(2)} ms`,
  });
}

export async function serverMemory(folder, questions, calls) {
  const probe = `data:text/javascript,${encodeURIComponent(MEMORY_PROBE)}`;
  const { client, transport, call } = await connect(folder, ['--expose-gc', '--import', probe]);
  const megabytes = () =>
    new Promise((resolve) => {
      transport.stderr.once('data', (line) => resolve(Number(/memory (\S+)/.exec(line)?.[1])));
      process.kill(transport.pid, 'SIGUSR2');
    });
  const ask = async (count) => {
    for (let at = 0; at < count; at++)
      await call(at % 4 ? 'search' : 'recall', { query: questions[at % questions.length] });
  };
  // Bounded caches fill first.
  await ask(calls / 10);
  const before = await megabytes();
  await ask(calls);
  const after = await megabytes();
  await client.close();
  report(`server memory, after ${calls} calls against before`, after / before, '×', {
    atMost: 1.1,
    detail: `${after.toFixed(1)} against ${before.toFixed(1)} MB`,
  });
}
