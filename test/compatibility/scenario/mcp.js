// Every tool and resource, through a real MCP client.
import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { Client as HandshakeClient } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport as HandshakeTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { call, open } from '../harness/library.js';
import { atEnd, binary, calledBy, keep, vaultFolder, writeFiles } from '../harness/stage.js';
import { CONVERSATION, makeProject, makeTranscript, makeVault } from './made-up.js';

await makeVault();
const cwd = makeProject();
await (await open()).session.import({ path: makeTranscript(cwd) });

async function connect(client, Transport, flags = []) {
  const args = [binary, 'mcp', '--vault', vaultFolder, '--cwd', cwd, ...flags];
  await client.connect(new Transport({ command: process.execPath, args, env: process.env }));
  atEnd(() => client.close());
  return client;
}

async function toolsOf(client) {
  const { tools } = await client.listTools();
  return {
    tools: Object.fromEntries(tools.map(({ inputSchema, ...tool }) => [tool.name, tool])),
    schemas: Object.fromEntries(tools.map(({ name, inputSchema }) => [name, inputSchema])),
  };
}

const identity = { name: 'helper', version: '1' };
const revision = { versionNegotiation: { mode: { pin: '2026-07-28' } } };
const client = await connect(new Client(identity, revision), StdioClientTransport);

async function tool(name, input = {}) {
  const result = await client.callTool({ name: calledBy(name), arguments: input }).catch((error) => ({
    error: { code: error.code, message: error.message },
  }));
  keep(`tool ${name}`, result);
}

keep('sheaf mcp', await toolsOf(client));
await call('resources/list', () => client.listResources());
await call('resources/templates/list', () => client.listResourceTemplates());
await call('resources/read', () => client.readResource({ uri: 'sheaf://notes/notes/Ada%20Byron.md' }));

await tool('status');
await tool('search', { query: 'postgres', limit: 10 });
await tool('recall', { query: 'why postgres row locks', depth: 'full' });
await tool('read', { note: 'Database', section: 'Ledger' });
await tool('read_file', { path: 'cart.js' });
writeFiles(cwd, { 'cart.js': 'export const retries = 6;\n' });
await tool('read_file: changed', { path: 'cart.js' });
writeFiles(cwd, { 'long.txt': 'One more line of the file.\n'.repeat(200) });
await tool('read_file: a first page', { path: 'long.txt', budget: 200 });

await tool('graph', { note: 'Database', depth: 2 });
await tool('graph: path', { view: 'path', note: 'Deploys', to: 'Ada Byron' });
for (const view of ['entities', 'facts', 'hubs', 'orphans']) await tool(`graph: ${view}`, { view });

await tool('sessions: list', { action: 'list' });
await tool('sessions: search', { action: 'search', query: 'checkout' });
await tool('sessions: show', { action: 'show', query: CONVERSATION });
await tool('sessions: files', { action: 'files', query: 'cart.js' });

await tool('tasks: list', { action: 'list' });
await tool('tasks: next', { action: 'next' });
await tool('tasks: add', { action: 'add', task: 'Announce it', priority: 1, dependsOn: ['Ship it'] });
await tool('tasks: start', { action: 'start', task: 'Write the migration' });
await tool('tasks: done', { action: 'done', task: 'Write the migration' });

await tool('remember', { text: 'The cart retries six times.', type: 'fact', tags: ['cart'], cites: ['cart.js'] });
await tool('remember: a contradiction', { text: 'The cache holds 500 entries.', type: 'fact', global: true });
await tool('remember: a replacement', { text: 'The API listens on port 7070.', supersedes: 'New port' });
await tool('update', { note: 'Deploys', section: 'Steps', append: 'Tell the team.', set: { importance: 0.9 } });
await tool('feedback', { target: 'Database', verdict: 'useful', query: 'row locks' });
await tool('forget: a preview', { note: 'Office' });
await tool('forget', { note: 'Office', confirm: true });

await tool('read: no such note', { note: 'Zeppelin' });
await tool('search: no query');
await tool('zeppelin: no such tool');

const older = await connect(new HandshakeClient(identity), HandshakeTransport, ['--read-only']);
keep('sheaf mcp: read-only, after a handshake', {
  server: older.getServerVersion(),
  capabilities: older.getServerCapabilities(),
  instructions: older.getInstructions(),
  ...(await toolsOf(older)),
});
