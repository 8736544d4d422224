import { appendFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { initVault, openVault } from '../../../dist/library.js';
import { inNewProcess, peakMegabytes, report, timed } from '../measure.js';

const SIZE = 200 * 2 ** 20;

/** One request with its answer, an edit and a command's output, which now and then is 5 MB on one line. */
function exchange(turn) {
  const prose = (count) => Array.from({ length: count }, (_, at) => `word${(turn * 31 + at * 7) % 5000}`).join(' ');
  const edit = { file_path: `/src/app/file${turn % 300}.ts`, old_string: prose(50), new_string: prose(80) };
  const messages = [
    ['user', prose(40)],
    ['assistant', [{ type: 'tool_use', id: `e${turn}`, name: 'Edit', input: edit }]],
    ['user', [{ type: 'tool_result', tool_use_id: `e${turn}`, content: 'Edited' }]],
    ['assistant', [{ type: 'tool_use', id: `b${turn}`, name: 'Bash', input: { command: `make test${turn}` } }]],
    ['user', [{ type: 'tool_result', tool_use_id: `b${turn}`, content: prose(turn % 1000 === 999 ? 600_000 : 2500) }]],
    ['assistant', [{ type: 'text', text: prose(400) }]],
  ];
  const shared = { sessionId: 'long', cwd: '/src/app', timestamp: new Date(1.77e12 + turn * 1000).toISOString() };
  return messages
    .map(
      ([type, content], at) => `${JSON.stringify({ type, uuid: `${turn}-${at}`, ...shared, message: { content } })}\n`,
    )
    .join('');
}

export async function importOnce(folder, path) {
  const vault = await openVault(folder, { watch: false });
  const { ms, result } = await timed(() => vault.session.import({ path }));
  await vault.close();
  return { ms, peak: peakMegabytes(), note: result.sessions[0].path };
}

export default async function ({ scratch }) {
  const [folder, file] = [join(scratch, 'talks'), join(scratch, 'long.jsonl')];
  await initVault(folder);
  let turn = 0;
  do appendFileSync(file, exchange(turn++));
  while (statSync(file).size < SIZE);
  const { ms, peak, note } = inNewProcess(import.meta.url, 'importOnce', folder, file);
  report('Peak memory, importing 200 MB', peak, 'MB', { atMost: 300, detail: `${turn} requests` });
  report('Time', ms / 1000, 's');
  report('Size of the note', statSync(join(folder, note)).size / 1024, 'kB');
  appendFileSync(file, exchange(turn));
  report('One more turn', inNewProcess(import.meta.url, 'importOnce', folder, file).ms, 'ms');
}
