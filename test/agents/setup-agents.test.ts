import { createHash } from 'node:crypto';
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { checkAgents } from '../../lib/agents/setup/check-agents.ts';
import { codexHooks, skippedByCodex } from '../../lib/agents/setup/codex-trust.ts';
import { hookEntries, isOwnHook } from '../../lib/agents/setup/entries.ts';
import { removeSetup, setUp } from '../../lib/agents/setup/setup.ts';
import { Workspace } from '../../lib/agents/setup/workspace.ts';
import { Store } from '../../lib/store/store.ts';
import { NOTES, note } from '../support/agents.ts';
import { BINARY } from '../support/cli.ts';
import { folderWith, read, writeFiles } from '../support/vaults.ts';

let home = '';
beforeEach(() => {
  home = folderWith();
  Object.assign(process.env, { HOME: home, USERPROFILE: home });
});
afterEach(() => vi.restoreAllMocks());

const store = new Store(folderWith({ ...NOTES, 'Pin.md': note({ pinned: true }, 'Ada is on call.') }), {
  watch: false,
});
const RELEASED_SKILL = readFileSync(join(import.meta.dirname, '../cli/released-skill.md'), 'utf8');

test('doctor says that Codex skips a hook until it is trusted, and again once it has changed', async () => {
  await setUp(store, { agent: 'codex' });
  const { found, proved } = await checkAgents(store);
  expect(found).toMatchObject([{ hint: expect.stringContaining('/hooks') }]);
  expect(proved).toEqual([expect.stringContaining('the server starts')]);
  const [file, settings] = ['hooks.json', 'config.toml'].map((name) => join(home, '.codex', name));
  const skipped = () => skippedByCodex(file, readFileSync(file), settings);
  for (const { position, hash } of codexHooks(file, readFileSync(file)))
    appendFileSync(settings, `\n[hooks.state.'${file}:${position}']\ntrusted_hash = "${hash}"\n`);
  expect(skipped()).toEqual([]);
  appendFileSync(settings, 'enabled = false\n');
  expect(skipped()).toEqual(['SessionEnd']);
  await setUp(store, { agent: 'codex', binary: '/moved/sheaf.cjs' });
  expect(skipped()).toHaveLength(5);
});

test('on Windows, Codex gets a line that PowerShell can run, in place of the released one', () => {
  vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
  const launch = { node: 'C:\\Program Files\\node.exe', binary: 'C:\\sheaf.cjs', vault: "C:\\Ada's" };
  const [handler] = hookEntries('codex', launch).Stop.hooks;
  expect(handler.command).toBe(
    "& 'C:\\Program Files\\node.exe' 'C:\\sheaf.cjs' hook stop --agent codex --vault 'C:\\Ada''s'",
  );
  const released = { command: '"C:/Program Files/node.exe" "C:/sheaf.cjs" hook stop --agent codex --vault "C:/v"' };
  expect([handler, released].map(isOwnHook)).toEqual([true, true]);
});

test('Gemini shares one skill with Codex, and loses the copy that release 0.1.0 gave it', async () => {
  const file = join(
    writeFiles(home, { '.gemini/skills/sheaf/SKILL.md': RELEASED_SKILL }),
    '.gemini/skills/sheaf/SKILL.md',
  );
  const workspace = new Workspace(false);
  workspace.record.installations = [{ agent: 'gemini', parts: [{ kind: 'skill', file, folder: join(file, '..') }] }];
  workspace.memo(file).hash = createHash('sha256').update(RELEASED_SKILL).digest('hex');
  workspace.save();
  const project = folderWith({ '.git/HEAD': '', '.gemini/skills/sheaf/SKILL.md': RELEASED_SKILL });
  for (const agent of ['codex', 'gemini']) await setUp(store, { agent });
  await setUp(store, { agent: 'gemini', project });
  removeSetup({ agent: 'codex' });
  for (const root of [home, project])
    expect(['.gemini', '.agents'].map((name) => existsSync(join(root, name, 'skills/sheaf/SKILL.md')))).toEqual([
      false,
      true,
    ]);
});

test.each([
  ['opencode', 'CLAUDE.md'],
  ['zed', 'CLAUDE.md'],
  ['zed', '.cursorrules'],
])('%s gets its instructions in the %s that it reads, which a new file would hide', async (agent, name) => {
  const project = folderWith({ '.git/HEAD': '', '.clinerules/a.md': 'A folder', [name]: 'Ours\n' });
  expect((await setUp(store, { agent, project })).ok).toBe(true);
  expect(read(project, name)).toMatch(/^Ours\n\n<!-- sheaf:start -->/);
  expect(existsSync(join(project, 'AGENTS.md'))).toBe(false);
});

test("OpenCode's plugin briefs a conversation once, and leaves subagents alone", async () => {
  await setUp(store, { agent: 'opencode', binary: BINARY });
  const copy = join(folderWith({ 'sheaf.mjs': read(home, '.config/opencode/plugins/sheaf.js') }), 'sheaf.mjs');
  const plugin = await (await import(pathToFileURL(copy).href)).Sheaf({ directory: home });
  const added = async (sessionID, text) => {
    const parts = [{ id: 'prt_1', type: 'text', text }];
    await plugin['chat.message']({ sessionID }, { message: { id: 'm' }, parts });
    return parts[1];
  };
  expect(await added('s', 'why postgres')).toMatchObject({
    synthetic: true,
    text: expect.stringMatching(/Ada is on call[\s\S]*We chose Postgres/),
  });
  expect(await added('s', 'why postgres')).toBeUndefined();
  await plugin.event({ event: { type: 'session.created', properties: { info: { id: 'child', parentID: 's' } } } });
  expect(await added('child', 'why postgres')).toBeUndefined();
});
