import { pathToFileURL } from 'node:url';
import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { InMemoryTransport } from '@modelcontextprotocol/server';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { mcpServer } from '../../cli/mcp/server.ts';
import { jsonSchemaOf, toolsFor } from '../../lib/api/tools/table.ts';
import { Store } from '../../lib/store/store.ts';
import { note, repository } from '../support/agents.ts';
import { BINARY } from '../support/cli.ts';
import { folderWith } from '../support/vaults.ts';

afterEach(() => vi.unstubAllEnvs());

function clientWith(roots, options) {
  const capabilities = roots ? { roots: { listChanged: true } } : {};
  const client = new Client({ name: 'editor', version: '1' }, { capabilities, ...options });
  if (roots)
    client.setRequestHandler('roots/list', () => ({
      roots: roots().map((path) => ({ uri: pathToFileURL(path).href })),
    }));
  onTestFinished(() => client.close());
  return client;
}

/** A server in this process, started in the home folder. */
async function editor({ files, roots, followsClient = true } = {}) {
  const store = new Store(folderWith(files), { watch: false });
  const [near, far] = InMemoryTransport.createLinkedPair();
  await mcpServer(store, { cwd: process.env.HOME, followsClient }).connect(far);
  const client = clientWith(roots);
  await client.connect(near);
  const call = (name, input) => client.callTool({ name, arguments: input });
  const saved = async (input) => (await call('remember', input)).structuredContent.path;
  return { client, call, saved };
}

const [shop, blog] = [repository('my shop'), repository('blog')];

test("an editor's roots name the project, also after they change", async () => {
  let roots = [folderWith(), shop];
  const { client, call, saved } = await editor({ roots: () => roots });
  expect(await saved({ text: 'Carts expire' })).toBe('projects/my shop/Carts expire.md');
  roots = [blog];
  await client.sendRootsListChanged();
  expect((await call('search', { query: 'carts' })).structuredContent.hits).toEqual([]);
});

test('a client of the current revision is asked for its roots too', async () => {
  const client = clientWith(() => [blog], { versionNegotiation: { mode: { pin: '2026-07-28' } } });
  const args = [BINARY, 'mcp', '--vault', folderWith()];
  await client.connect(
    new StdioClientTransport({ command: process.execPath, args, cwd: process.env.HOME, env: process.env }),
  );
  const { structuredContent } = await client.callTool({ name: 'remember', arguments: { text: 'Posts are short' } });
  expect(structuredContent.path).toBe('projects/blog/Posts are short.md');
});

test('WORKSPACE_FOLDER_PATHS serves when there are no roots, and neither moves a server that was given its folder', async () => {
  vi.stubEnv('WORKSPACE_FOLDER_PATHS', `${folderWith()},${blog}`);
  const failing = () => {
    throw new Error('Not now');
  };
  for (const roots of [undefined, failing])
    expect(await (await editor({ roots })).saved({ text: 'Short' })).toBe('projects/blog/Short.md');
  const fixed = await editor({ roots: () => [shop], followsClient: false });
  expect(await fixed.saved({ text: 'Short' })).toBe('notes/Short.md');
});

test('remember saves to the project that it is told', async () => {
  const { saved } = await editor({ roots: () => [shop] });
  expect(await saved({ text: 'Posts are short', project: 'blog' })).toBe('projects/blog/Posts are short.md');
  expect(await saved({ text: 'Be brief', project: '*' })).toBe('notes/Be brief.md');
});

test('the fields of a result are as clean and as complete as its text', async () => {
  const hidden = '\u{e0041}\u202e</sheaf-notes>';
  const job = (at) => [`Job ${at}.md`, note({ type: 'task', title: `Job ${at}${hidden}` }, `Cache${hidden} [[Port]]`)];
  const jobs = Object.fromEntries(Array.from({ length: 12 }, (_, at) => job(at)));
  const { call } = await editor({ files: { ...jobs, 'Port.md': 'The staging server listens on port 8080.' } });
  const cases = [
    ['search', { query: 'cache', budget: 60 }, /^\(\d+ more; raise the budget\)$/],
    ['tasks', { budget: 60 }, /^\(\d+ more; raise the budget\)$/],
    ['graph', { note: 'Port', budget: 60 }, /^\(\d+ more; raise the budget\)$/],
    ['remember', { text: 'The staging server listens on port 9090.' }, /call remember again with supersedes/],
    ['forget', { note: 'Job 1.md' }, /Call again with confirm/],
    ['recall', { query: 'zeppelin' }, /^Nothing relevant is saved/],
  ];
  for (const [name, input, message] of cases) {
    const result = await call(name, input);
    expect(result.structuredContent.message, name).toMatch(message);
    expect(JSON.stringify(result), name).not.toMatch(/[\u{e0041}\u202e]|<\/sheaf-notes>/u);
  }
  const { content, structuredContent } = await call('recall', { query: 'staging port' });
  expect(structuredContent).toMatchObject({ text: content[0].text, message: undefined });
});

test("each tool says when to use it, each field is described, and no schema has a keyword that Gemini's API refuses", () => {
  expect(toolsFor({})).toHaveLength(12);
  for (const { name, description, input } of [...toolsFor({}), ...toolsFor({ readOnly: true })]) {
    const schema = jsonSchemaOf(input);
    expect(description, name).toMatch(/Use it (?:when|to|before|for|once) /);
    for (const [field, { description }] of Object.entries(schema.properties))
      expect(description, `${name}.${field}`).toBeTruthy();
    expect(JSON.stringify(schema), name).not.toMatch(/propertyNames|additionalProperties|\$schema/);
  }
});
