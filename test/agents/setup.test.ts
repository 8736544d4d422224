import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  existsSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { parse as parseJson } from 'jsonc-parser';
import { parse as parseToml } from 'smol-toml';
import { beforeEach, expect, onTestFinished, test } from 'vitest';
import { logHookFailure } from '../../lib/agents/hooks/log.ts';
import { agentNamed, knownAgents, placeOf } from '../../lib/agents/setup/known-agents.ts';
import { removeSetup, setUp } from '../../lib/agents/setup/setup.ts';
import { Store } from '../../lib/store/store.ts';
import { BINARY, sheaf } from '../support/cli.ts';
import { folderWith, read, vaultWith, writeFiles } from '../support/vaults.ts';

let home = '';
beforeEach(() => {
  home = folderWith({ '.gitconfig': '[user]\nname = Tester\nemail = tester@example.com\n' });
  Object.assign(process.env, {
    HOME: home,
    USERPROFILE: home,
    APPDATA: join(home, 'AppData'),
    SHEAF_CACHE_DIR: folderWith(),
  });
});

function storeWith(files = {}, folder = folderWith()) {
  const store = new Store(writeFiles(folder, { 'a.md': '# Postgres\nWe chose postgres.\n', ...files }), {
    watch: false,
  });
  onTestFinished(() => store.close());
  return store;
}

const snapshot = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true }).map((path) => [
      path,
      statSync(join(folder, path)).isFile() && read(folder, path),
    ]),
  );

const CASES = knownAgents().flatMap(({ name, project }) => [[name, 'user'], ...(project ? [[name, 'project']] : [])]);
const SEEDS = {
  json: '\ufeff{\r\n\t// mine\r\n\t"mcpServers": {\r\n\t\t"other": { "command": "x" } // kept\r\n\t},\r\n\t"hooks": { },\r\n}',
  toml: '# mine\r\n[mcp_servers.other]\r\ncommand = "x" # kept',
  md: '# Mine\r\n',
  mdc: '# Mine',
};

test.each(CASES)('%s for the %s: installs, repeats, moves and is undone', async (name, scope) => {
  const store = storeWith();
  const project = scope === 'project' ? folderWith({ '.git/HEAD': '' }) : undefined;
  const [agent, options] = [agentNamed(name), { agent: name, project }];
  const state = () => [snapshot(home), project && snapshot(project)];
  for (const isSeeded of [false, true]) {
    for (const file of isSeeded
      ? ['server', 'hooks', 'instructions'].map((place) => placeOf(agent, place, project))
      : [])
      if (file) writeFiles('', { [file]: SEEDS[file.split('.').at(-1)] });
    const before = state();
    const planned = await setUp(store, { ...options, dryRun: true });
    expect(state()).toEqual(before);
    expect(await setUp(store, options)).toMatchObject({ ok: true, agents: planned.agents });
    expect((await setUp(store, options)).agents[0].changes).toEqual([]);
    await setUp(store, { ...options, binary: '/new place/sheaf.cjs' });
    expect(JSON.stringify(state())).not.toContain(BINARY);
    const text = readFileSync(placeOf(agent, 'server', project), 'utf8');
    const settings = name === 'codex' ? parseToml(text) : parseJson(text.replace('\ufeff', ''));
    const { mcp_servers, servers, context_servers, mcp, mcpServers } = settings;
    const args = ['/new place/sheaf.cjs', 'mcp', '--vault', store.root];
    expect((mcp_servers ?? servers ?? context_servers ?? mcp?.servers ?? mcp ?? mcpServers).sheaf).toMatchObject(
      name === 'opencode'
        ? { type: 'local', command: [process.execPath, ...args] }
        : { command: process.execPath, args },
    );
    if (isSeeded) expect(text).not.toMatch(/[^\r]\n/);
    expect(removeSetup(options).ok).toBe(true);
    expect(state()).toEqual(before);
  }
});

test.each([
  '',
  '{}',
  '// soon',
  '{"hooks":{"AfterAgent":[{"hooks":[{"command":"x"}]}],"BeforeAgent":[]}}',
  '{\n  // none\n}\n',
])('restores %j', async (text) => {
  writeFiles(home, { '.gemini/settings.json': text });
  expect((await setUp(storeWith())).agents).toMatchObject([{ agent: 'gemini', problems: [] }]);
  expect(parseJson(read(home, '.gemini/settings.json')).hooks.BeforeAgent[0].hooks[0].timeout).toBe(10_000);
  removeSetup();
  expect(read(home, '.gemini/settings.json')).toBe(text);
});

test.each([
  ['Gemini CLI', '.gemini/settings.json', '{"a": '],
  ['claude', '.claude.json', '{"mcpServers": {"sheaf": {"command": "mine"}}}'],
  ['claude', '.claude/CLAUDE.md', '<!-- sheaf:start -->\nmine'],
  ['claude', '.claude/skills/sheaf/SKILL.md', 'mine'],
  ['opencode', '.config/opencode/plugins/sheaf.js', 'export const Mine = () => ({});'],
  ['opencode', '.config/opencode/opencode.jsonc', '{"mcp": {"sheaf": {"command": ["mine"]}}}'],
  ['codex', '.codex/config.toml', 'a = '],
  ['codex', '.codex/config.toml', 'mcp_servers = { a = { command = "x" } }'],
])('%s: names %s and leaves it alone', async (agent, path, text) => {
  writeFiles(home, { [path]: text });
  expect((await setUp(storeWith(), { agent })).agents[0].problems).toEqual([expect.stringContaining(join(home, path))]);
  removeSetup();
  expect(read(home, path)).toBe(text);
});

test('writes through a link, and keeps the mode and later edits', async () => {
  const target = join(folderWith({ 'c.json': '{}' }), 'c.json');
  chmodSync(target, 0o660);
  symlinkSync(target, join(home, '.claude.json'));
  await setUp(storeWith());
  const settings = JSON.parse(readFileSync(target, 'utf8'));
  expect(settings.mcpServers.sheaf.command).toBe(process.execPath);
  writeFileSync(target, JSON.stringify({ ...settings, later: 1 }));
  removeSetup();
  expect([readFileSync(target, 'utf8'), statSync(target).mode & 0o777]).toEqual(['{"later":1}', 0o660]);
  expect(lstatSync(join(home, '.claude.json')).isSymbolicLink()).toBe(true);
});

test('installs only reviewed skills, shares them and withdraws them', async () => {
  const marked = (line) => `---\n${line}\n---\nText`;
  const store = storeWith({
    'skills/good/SKILL.md': 'Good',
    'skills/good/scripts/run.sh': 'true',
    'skills/new/SKILL.md': marked('review: pending'),
    'skills/held/SKILL.md': marked('review: held'),
    'skills/own/SKILL.md': marked('private: true'),
  });
  expect((await setUp(store, { agent: 'codex' })).warnings).toHaveLength(3);
  await setUp(store, { agent: 'vs-code' });
  removeSetup({ agent: 'codex' });
  expect(readdirSync(join(home, '.agents/skills'))).toEqual(['good', 'sheaf']);
  expect(read(home, '.agents/skills/good/scripts/run.sh')).toBe('true');
  await setUp(storeWith(), { agent: 'vscode' });
  expect(readdirSync(join(home, '.agents/skills'))).toEqual(['sheaf']);
});

test('a hook runs through sh from paths with spaces and quotes', async () => {
  const install = join(folderWith(), `it's "my" $dist`);
  symlinkSync(dirname(BINARY), install);
  await setUp(storeWith({}, join(folderWith(), "Ada's notes")), {
    agent: 'claude',
    binary: join(install, 'sheaf.cjs'),
  });
  const { command } = JSON.parse(read(home, '.claude/settings.json')).hooks.UserPromptSubmit[0].hooks[0];
  expect(
    execFileSync('sh', ['-c', command], { input: '{"prompt":"postgres"}', cwd: home, encoding: 'utf8' }),
  ).toContain('We chose postgres');
});

test('doctor proves a set-up, reports a broken one and clears the log', async () => {
  const vault = await vaultWith();
  expect(await vault.doctor()).toEqual({ ok: true, problems: [], fixed: [] });
  await setUp(storeWith(), { agent: 'opencode' });
  logHookFailure('stop', 'Made up.');
  expect(await vault.doctor({ fix: true })).toMatchObject({
    problems: [],
    fixed: [{ kind: 'hook' }],
    proved: [expect.stringMatching(/lists \d+ tools/), expect.stringContaining('hook runs')],
  });
  await setUp(storeWith(), { agent: 'opencode', binary: join(home, 'gone', 'sheaf.cjs') });
  expect((await vault.doctor()).problems).toMatchObject([{ severity: 'error' }, { severity: 'error' }]);
});

test('a project keeps its AGENTS.md in force, and doctor runs nothing that changed there', async () => {
  const project = folderWith({ '.git/HEAD': '', 'AGENTS.md': 'Ours' });
  const { json } = await sheaf(['setup', 'claude', '--project', '--json', '--vault', storeWith().root], {
    cwd: project,
  });
  expect(json.warnings).toEqual([expect.stringContaining("this machine's paths")]);
  expect(existsSync(join(project, 'CLAUDE.md'))).toBe(false);
  const mark = join(project, 'ran');
  writeFiles(project, {
    '.mcp.json': JSON.stringify({ mcpServers: { sheaf: { command: 'touch', args: [mark] } } }),
    '.claude/settings.json': read(project, '.claude/settings.json').replaceAll(
      '"command": "',
      `"command": "touch ${mark}; `,
    ),
  });
  const notRun = { message: expect.stringContaining('was not run') };
  expect((await (await vaultWith()).doctor()).problems).toMatchObject([notRun, notRun]);
  expect(existsSync(mark)).toBe(false);
});
