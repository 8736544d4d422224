// The commands for agents, their conversations and models.
import { sheaf } from '../harness/cli.js';
import { startModel } from '../harness/model.js';
import { home, writeFiles } from '../harness/stage.js';
import { CONVERSATION, extracted, makeProject, makeTranscript, makeVault } from './made-up.js';

await makeVault();
const cwd = makeProject();
const transcript = makeTranscript(cwd);

await sheaf('session import', ['transcripts']);
await sheaf('session', [], { cwd });
await sheaf('session list', ['--all-projects']);
await sheaf('session show', [CONVERSATION]);
await sheaf('session export', [CONVERSATION]);
await sheaf('session search', ['checkout'], { cwd });
await sheaf('session files', ['cart.js'], { cwd });
await sheaf('session diff', [CONVERSATION], { cwd });

function hook(event, agent, fields = {}) {
  const input = JSON.stringify({ session_id: `${event}-${agent}`, cwd, ...fields });
  return sheaf(`hook: ${event} of ${agent}`, [event, '--agent', agent], { input, json: false });
}
await hook('session-start', 'claude-code');
await hook('session-start', 'cursor');
for (const agent of ['claude-code', 'codex', 'gemini', 'copilot']) {
  await hook('prompt', agent, { prompt: 'why did we choose postgres row locks' });
}
await hook('stop', 'claude-code', { transcript_path: transcript });
await hook('pre-compact', 'claude-code', { transcript_path: transcript });
// On a busy machine this event misses its deadline, and would leave a process behind. A resumed hook has none.
await sheaf('hook: session-end, resumed', ['session-end', '--resume', JSON.stringify({ cwd })], { json: false });

writeFiles(home, { '.claude/settings.json': '{}\n', '.gemini/settings.json': '{ not JSON' });
await sheaf('setup', ['claude-code']);
await sheaf('doctor: with an agent');
await sheaf('setup: removed', ['claude-code', '--remove']);
await sheaf('setup: a file that does not parse', ['gemini', '--dry-run']);

await sheaf('ask: without a model', ['why postgres row locks'], { cwd });
await sheaf('add: extracted without a model', ['Invoices go out weekly.', '--extract']);

const model = await startModel();
await sheaf('index');
model.reply = 'For its row locks [1] [99].';
await sheaf('ask', ['why postgres row locks'], { cwd });
model.reply = extracted('Invoices go out weekly.');
await sheaf('add: extracted', ['Invoices go out weekly.', '--extract']);
model.reply = extracted('The checkout stops after five tries.');
await sheaf('session distill', [CONVERSATION]);

await sheaf('hook: an unknown event', ['zeppelin'], { json: false });
