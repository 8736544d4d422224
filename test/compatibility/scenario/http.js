// Every route of `sheaf serve`.
import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';
import { run } from '../harness/cli.js';
import { OWNER, routesAt, serve } from '../harness/http.js';
import { call, open } from '../harness/library.js';
import { startModel } from '../harness/model.js';
import { keep } from '../harness/stage.js';
import { CONVERSATION, makeClash, makeProject, makeTranscript, makeVault } from './made-up.js';

/** Each route's parameters and body as one schema, as a tool has it. */
async function inputSchemas(response) {
  const schemas = {};
  for (const [path, methods] of Object.entries((await response.json()).paths)) {
    for (const [method, { parameters = [], requestBody }] of Object.entries(methods)) {
      const body = requestBody?.content['application/json'].schema ?? {};
      schemas[`${method} ${path}`] = {
        properties: { ...body.properties, ...Object.fromEntries(parameters.map(({ name, schema }) => [name, schema])) },
        required: [...(body.required ?? []), ...parameters.filter(({ required }) => required).map(({ name }) => name)],
      };
    }
  }
  return { schemas };
}

async function metricNames(response) {
  const types = (await response.text()).matchAll(/^# TYPE (\w+) (\w+)/gm);
  return { metrics: Object.fromEntries([...types].map(([, name, kind]) => [name, { kind }])) };
}

async function firstEvent(response) {
  for await (const text of response.body.pipeThrough(new TextDecoderStream())) {
    return { event: /^event: (.*)/m.exec(text)?.[1] };
  }
}

async function streamedChunks(response) {
  const lines = (await response.text()).matchAll(/^data: (\{.*)/gm);
  return { chunks: [...lines].map(([, chunk]) => JSON.parse(chunk)) };
}

await makeVault();
await (await open()).session.import({ path: makeTranscript(makeProject()) });
const model = await startModel();
const { token } = (await run(['token', 'add', 'reader', '--project', 'shop', '--json'])).json;
const server = await serve();
const route = routesAt(server.printed.url);

await route('get /health', {}, { token: '' });
await route('get /v1/openapi.json', {}, { read: inputSchemas });
await route('get /v1/notes', { all: true });
await route('get /v1/notes: a first page', { limit: 1, tag: 'ops' });
await route('get /v1/notes/{note}', { note: 'Database', html: true });
await route('get /v1/search', { q: 'postgres', explain: true });
await route('get /v1/search: misspelt', { q: 'postgers', mode: 'keyword' });
await route('get /v1/titles', { q: 'databse' });
await route('get /v1/links', { note: 'Database' });
await route('get /v1/graph', { note: 'Database', depth: 2 });
await route('get /v1/graph: entities', { view: 'entities' });
await route('get /v1/graph: facts', { view: 'facts' });
await route('get /v1/history', { note: 'New port', diff: true });
await route('get /v1/sessions');
await route('get /v1/sessions: searched', { q: 'checkout' });
await route('get /v1/sessions/{note}', { note: CONVERSATION });
await route('get /v1/attachments/attachments/plan.svg');
await route('get /v1/events', {}, { read: firstEvent });
await route('post /v1/context', { query: 'why postgres row locks', project: 'shop', as: 'anthropic' });
await route('post /v1/rerank', { query: 'locks', documents: [{ id: 'a', title: 'Rows', text: 'Row locks' }, 'Tea'] });
await route('post /v1/feedback', { target: 'Database', verdict: 'useful', query: 'row locks' });
await route('get /v1/overview');

await route('post /v1/tools/status');
await route('post /v1/tools/search', { query: 'postgres' });
await route('post /v1/tools/recall', { query: 'why postgres row locks', project: 'shop' });
await route('post /v1/tools/read', { note: 'Database' });
await route('post /v1/tools/graph', { note: 'Database' });
await route('post /v1/tools/sessions', { action: 'list', project: 'shop' });
await route('post /v1/tools/tasks', { action: 'list', project: 'shop' });
await route('post /v1/tools/remember', { text: 'Invoices go out weekly.', title: 'Invoices' });
await route('post /v1/tools/update', { note: 'Invoices', append: 'On Mondays.' });
await route('post /v1/tools/feedback', { target: 'Invoices', verdict: 'succeeded' });
await route('post /v1/tools/forget', { note: 'Invoices', confirm: true });

await route('post /v1/notes', { body: 'The cache holds 500 entries.', title: 'Cache size', type: 'fact' });
await route('patch /v1/notes/{note}', { note: 'Deploys', append: 'Tell the team.', set: { importance: 0.9 } });
await route('post /v1/move', { note: 'Deploys', path: 'ops/Shipping.md' });
await route('delete /v1/notes/{note}', { note: 'Style' });
await route('post /v1/restore', { note: 'Style' });
await route('get /v1/tasks');
await route('post /v1/tasks', { title: 'Announce it', priority: 1, dependsOn: ['Ship it'] });
await route('post /v1/tasks/start', { note: 'Write the migration' });
await route('post /v1/tasks/done', { note: 'Write the migration' });

makeClash();
const { conflicts } = await route('post /v1/sync');
await route('get /v1/review');
await route('get /v1/review/{note}', { note: conflicts[0].copy });
await route('post /v1/review/approve', { note: 'Backups' });
await route('post /v1/review/reject', { note: 'Tabs' });
await route('post /v1/review/merge', { note: 'Staging', into: 'Database' });
await route('get /v1/status');
await route('get /v1/status: with an issued token', {}, { token });
await route('get /metrics', {}, { read: metricNames });

model.reply = 'For its row locks.';
const chat = { model: 'any', messages: [{ role: 'user', content: 'why postgres' }] };
const streamedChat = { ...chat, stream: true, stream_options: { include_usage: true } };
await route('post /v1/chat/completions', chat);
await route('post /v1/chat/completions: streamed', streamedChat, { read: streamedChunks });

await call('route post /mcp', async () => {
  const client = new Client({ name: 'helper', version: '1' });
  const requestInit = { headers: { authorization: `Bearer ${OWNER}` } };
  await client.connect(new StreamableHTTPClientTransport(new URL('/mcp', server.printed.url), { requestInit }));
  return client.callTool({ name: 'search', arguments: { query: 'postgres' } }).finally(() => client.close());
});

const oldHash = { headers: { 'if-match': '"0000"' } };
await route('get /v1/search: no query');
await route('get /v1/notes: no token', {}, { token: '' });
await route('post /v1/notes: as a viewer', { body: 'Hello.' }, { token });
await route('get /v1/notes/{note}: no such note', { note: 'Zeppelin' });
await route('post /v1/move: onto another note', { note: 'Style', path: 'notes/Backups.md' });
await route('patch /v1/notes/{note}: an old hash', { note: 'Database', append: 'More.' }, oldHash);

keep('sheaf serve', { json: server.printed, exit: await server.stop() });
