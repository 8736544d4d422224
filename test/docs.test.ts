import { execFile, execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:net';
import { delimiter, dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import glob from 'fast-glob';
import Slugger from 'github-slugger';
import remarkGfm from 'remark-gfm';
import remarkParse from 'remark-parse';
import { unified } from 'unified';
import { visit } from 'unist-util-visit';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ZipFile } from 'yazl';
import { buildProgram, runProgram } from '../cli/program.ts';
import { initVault } from '../lib/api/sheaf.ts';
import { userConfig } from '../lib/store/settings/configure.ts';
import { repository } from './support/agents.ts';
import { serve } from './support/browser.ts';
import { BINARY } from './support/cli.ts';
import { pdfWith, siteWith } from './support/documents.ts';
import { startProvider } from './support/embedding-server.ts';
import { modelWith } from './support/model-server.ts';
import { folderWith, git, read, writeFiles } from './support/vaults.ts';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const PAGES = ['README.md', ...glob.sync('docs/*.md', { cwd: ROOT }).sort()];
const parser = unified().use(remarkParse).use(remarkGfm);
const TREES = new Map(PAGES.map((page) => [page, parser.parse(read(ROOT, page))]));

function nodesOf(tree, ...types) {
  const nodes = [];
  visit(tree, types, (node) => void nodes.push(node));
  return nodes;
}

const examplesOf = (page) => nodesOf(TREES.get(page), 'code').filter(({ lang }) => lang === 'sh' || lang === 'js');

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

function chatExport() {
  const messages = [{ uuid: 'm', sender: 'human', text: 'Plan a trip' }];
  const zip = new ZipFile();
  zip.addBuffer(
    Buffer.from(JSON.stringify([{ uuid: 'c', name: 'Trip', chat_messages: messages }])),
    'conversations.json',
  );
  zip.end();
  return buffer(zip.outputStream);
}

const NOTES = {
  'Database.md': '---\ntype: decision\nproject: shop\n---\nWe chose Postgres for its row locks. See [[Deploys]].\n',
  'Deploys.md': '---\ntags: [ops]\n---\nDeploys go out on Tuesdays. To roll back, redeploy the previous tag.\n',
};

/** What a page takes for granted. It may give a `cwd`, text to `replace`, and a `prelude` to its JavaScript. */
const GIVEN = {
  'docs/embeddings.md': async () => void userConfig({ 'embeddings.url': (await startProvider()).url }),
  'docs/models.md': async () => void (await modelWith(['For its row locks [1].'], 'ollama')),
  'docs/frameworks.md': () => ({
    prelude: `import { MockLanguageModelV3 } from 'ai/test';
      import { MessagesAnnotation, StateGraph } from '@langchain/langgraph';
      const doGenerate = { content: [], finishReason: { unified: 'stop' }, usage: { inputTokens: {}, outputTokens: {} } };
      globalThis.model = new MockLanguageModelV3({ doGenerate });
      globalThis.builder = new StateGraph(MessagesAnnotation).addNode('idle', () => ({})).addEdge('__start__', 'idle');`,
  }),
  'docs/http.md': async () => {
    const port = await freePort();
    return { replace: { 'sheaf serve': `sheaf serve --port ${port}`, ':7432': `:${port}` } };
  },
  'docs/import-tables.md': (home) =>
    void writeFiles(home, { 'contacts.csv': 'name,notes,email\nSupport desk,Open on weekdays,desk@example.com\n' }),
  'docs/import-web.md': async (home) => {
    writeFiles(home, { 'manual.pdf': pdfWith(['The valve opens at nine bar']) });
    const { url, routes } = await siteWith({ '/docs/api/keys': '<!doctype html><h1>Keys</h1><p>Rotate them.</p>' });
    routes['/sitemap.xml'] = `<urlset><url><loc>${url}/docs/api/keys</loc></url></urlset>`;
    return { replace: { 'https://example.com': url } };
  },
  'docs/import.md': async (home) =>
    void writeFiles(home, {
      'Documents/handbook/api/Keys.md': 'Rotate them.\n',
      'Downloads/chatgpt-export.zip': await chatExport(),
      'notes/sheaf.yaml': `sources:\n  - source: ${(await siteWith({ '/a.md': 'A page.\n' })).url}/a.md\n`,
    }),
  'docs/review.md': (home) =>
    void writeFiles(home, { 'notes/Guess.md': '---\nreview: pending\nauthor: claude-code\n---\nA guess.\n' }),
  'docs/tidy.md': (home) => {
    const root = join(home, 'notes');
    for (let count = 0; count < 10; count++) git(root, 'commit', '--allow-empty', '-m', 'Wait');
    writeFiles(root, { 'Deploys again.md': NOTES['Deploys.md'] });
  },
  'docs/setup.md': (home) => {
    mkdirSync(join(home, '.claude'));
    return { cwd: repository('app') };
  },
};

const BIN = folderWith({ sheaf: `#!/bin/sh\nexec "${process.execPath}" "${BINARY}" "$@"\n` });
chmodSync(join(BIN, 'sheaf'), 0o755);
// Every home is below the sandbox, so the examples find their imports here.
const MODULES = join(process.env.TEST_SANDBOX, 'node_modules');
mkdirSync(MODULES);
symlinkSync(ROOT, join(MODULES, 'sheaf'), 'junction');
for (const name of ['ai', '@openai', '@langchain'])
  symlinkSync(join(ROOT, 'node_modules', name), join(MODULES, name), 'junction');

async function newHome(page) {
  const home = folderWith({ '.gitconfig': read(process.env.HOME, '.gitconfig') });
  vi.stubEnv('HOME', home);
  vi.stubEnv('PATH', BIN + delimiter + process.env.PATH);
  onTestFinished(() => vi.unstubAllEnvs());
  // The README starts its own vault.
  if (page !== 'README.md') userConfig({ vault: (await initVault(writeFiles(join(home, 'notes'), NOTES))).path });
  return home;
}

async function run(cwd, command, ...args) {
  const failure = await new Promise((resolve) =>
    execFile(command, args, { cwd }, (error, stdout) => resolve(error && error.message + stdout)).stdin.end(),
  );
  expect(failure).toBeNull();
}

/** `&&` would hide a failure from `set -e`. What an example starts in the background ends with it. */
const shellScript = (code) =>
  `set -e; trap 'kill $(jobs -p) 2>/dev/null || true; wait' EXIT\n${code.replace(/^npm .*/gm, '').replaceAll(' && ', '\n')}`;

/** A process for each command would be most of this file's cost, so the shell only splits and expands the words. */
async function runInProcess(cwd, code) {
  const script = `sheaf() { printf '%s\\0' "$@"; echo; }\n${code}`;
  const calls = execFileSync('bash', ['-c', script], { cwd, encoding: 'utf8' }).split('\0\n').slice(0, -1);
  let output = '';
  const spies = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, 'write').mockImplementation((text) => {
      output += text;
      return true;
    }),
  );
  process.chdir(cwd);
  try {
    for (const call of calls) expect(await runProgram(call.split('\0')), output).toBe(0);
  } finally {
    process.chdir(ROOT);
    process.exitCode = undefined;
    for (const spy of spies) spy.mockRestore();
  }
}

test.skipIf(process.platform === 'win32').each(PAGES.filter((page) => examplesOf(page).length > 0))(
  'the examples of %s run',
  async (page) => {
    const home = await newHome(page);
    const { cwd = home, replace = {}, prelude = '' } = (await GIVEN[page]?.(home)) ?? {};
    const site = await serve(join(home, 'public'), '/');
    onTestFinished(site.close);
    const changes = Object.entries({ 'https://example.com': site.url.slice(0, -1), ...replace });
    let modules = [];
    const examples = examplesOf(page);
    for (const [at, { lang, value }] of examples.entries()) {
      const code = changes.reduce((text, [from, to]) => text.replaceAll(from, to), value);
      for (const [address] of code.matchAll(/https?:\/\/[^/:\s]+/g)) expect(address).toBe('http://127.0.0.1');
      if (lang === 'sh') {
        expect(page === 'README.md' || !/\bnp[mx] /.test(code), 'npm needs the network').toBe(true);
        if (code.split(/\n| && /).every((line) => line.startsWith('sheaf '))) await runInProcess(cwd, code);
        else await run(cwd, 'bash', '-c', shellScript(code));
        continue;
      }
      // Neighbouring JavaScript examples share a process, and the vault that the first one opens.
      writeFiles(cwd, { [`${at}.mjs`]: `${code}\nif (typeof vault === 'object') globalThis.vault = vault;` });
      modules.push(`await import('./${at}.mjs');`);
      if (examples[at + 1]?.lang === 'js') continue;
      writeFiles(cwd, { 'main.mjs': [prelude, ...modules].join('\n') });
      await run(cwd, process.execPath, 'main.mjs');
      modules = [];
    }
  },
);

const flagsOf = (command) => ['--help', ...command.options.map(({ long }) => long)];
const withSubcommands = (command) => [command, ...command.commands.flatMap(withSubcommands)];
const flagsIn = (text) => text.match(/(?<![\w-])--[a-z][a-z-]*/g) ?? [];

/** The words of a `sheaf …` line that the program does not know. */
function unknownIn(program, line) {
  let command = program;
  for (const word of line.split(/\s+/).slice(1)) {
    if (command.commands.length === 0 || !/^[a-z][a-z-]*$/.test(word)) break;
    const next = command.commands.find((other) => [other.name(), ...other.aliases()].includes(word));
    if (!next && command.registeredArguments.length === 0) return [word];
    if (!next) break;
    command = next;
  }
  const known = withSubcommands(command).flatMap(flagsOf);
  return flagsIn(line).filter((flag) => !known.includes(flag));
}

test('every command and flag that the docs name exists', async () => {
  const program = await buildProgram();
  expect(['sheaf fetch', 'sheaf task drop', 'sheaf add --watch'].flatMap((line) => unknownIn(program, line))).toEqual([
    'fetch',
    'drop',
    '--watch',
  ]);
  // The last one is git filter-repo's.
  const anyFlag = [...withSubcommands(program).flatMap(flagsOf), '--replace-message'];
  const unknown = PAGES.flatMap((page) =>
    nodesOf(TREES.get(page), 'code', 'inlineCode').flatMap(({ value }) => {
      const lines = value.replace(/"[^"\n]*"|'[^'\n]*'/g, 'TEXT').match(/(?<=^|&& |\| )sheaf [^#&|\n]*/gm) ?? [];
      const bare = value.startsWith('--') ? flagsIn(value).filter((flag) => !anyFlag.includes(flag)) : [];
      return [...lines.flatMap((line) => unknownIn(program, line)), ...bare].map((word) => `${page}: ${word}`);
    }),
  );
  expect(unknown).toEqual([]);
});

function anchorsOf(page) {
  const slugger = new Slugger();
  const textOf = (node) => node.value ?? node.children.map(textOf).join('');
  return nodesOf(parser.parse(read(ROOT, page)), 'heading').map((heading) => slugger.slug(textOf(heading)));
}

test('relative links and their anchors resolve', () => {
  const links = PAGES.flatMap((page) =>
    nodesOf(TREES.get(page), 'link', 'image', 'definition').map(({ url }) => [page, url]),
  ).filter(([, url]) => !/^[a-z]+:/.test(url));
  const broken = links.filter(([page, url]) => {
    const [path, anchor] = url.split('#').map(decodeURIComponent);
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(links.length).toBeGreaterThan(PAGES.length);
  expect(broken).toEqual([]);
});
