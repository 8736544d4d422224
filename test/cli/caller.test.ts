import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { inBackground } from '../../cli/background.ts';
import { agentVariableIn, SHELL_VARIABLES } from '../../lib/agents/shell-variables.ts';
import { Store } from '../../lib/store/store.ts';
import { AGENT_VARIABLES } from '../support/agent-variables.js';
import { vaultAt } from '../support/agents.ts';
import { sheaf } from '../support/cli.ts';
import { folderWith, found, open, read, writeFiles } from '../support/vaults.ts';

const NOTES = { 'Diary.md': '---\nprivate: true\n---\nwalrus\n', 'Zoo.md': 'walrus\n' };
const CODEX = { CODEX_THREAD_ID: 'abc' };
const NOTICE = /^Acting as the agent codex, because CODEX_THREAD_ID is set\. .*--as-owner\.\n$/;

test.each(SHELL_VARIABLES)('$name marks the shell of $agent, and no test inherits it', (variable) => {
  const { name, value = '1', isShared } = variable;
  expect(agentVariableIn({ [name]: value }, () => false)).toBe(variable);
  expect(agentVariableIn({ [name]: value }, () => true)).toBe(isShared ? undefined : variable);
  expect(agentVariableIn({ [name]: '0' }, () => false)).toBeUndefined();
  expect(name).toMatch(AGENT_VARIABLES);
  expect(readFileSync('docs/agents.md', 'utf8')).toContain(`\`${name}`);
});

test("a person's settings for an agent mark nothing", () => {
  const env = { CODEX_HOME: '/x', CURSOR_TRACE_ID: 'x', GEMINI_CLI_HOME: '/x', OPENCLAW_SHELL: 'tui-local' };
  expect(agentVariableIn(env, () => false)).toBeUndefined();
});

test('flags come before variables, and only a guess is announced', async () => {
  const { root } = await vaultAt(NOTES);
  const search = async (args, env) => {
    const { json, stderr } = await sheaf([...args, 'walrus', '--json', '--vault', root], { env });
    return [json.hits?.length ?? json.error.code, stderr];
  };
  expect(await search(['search'], CODEX)).toEqual([1, expect.stringMatching(NOTICE)]);
  expect(await search(['search'], { ...CODEX, SHEAF_AS_OWNER: '1' })).toEqual([2, '']);
  expect(await search(['search'], { SHEAF_AGENT: 'bot', SHEAF_AS_OWNER: '1' })).toEqual([1, '']);
  expect(await search(['search', '--as-agent'], { SHEAF_AS_OWNER: '1' })).toEqual([1, '']);
  expect(await search(['--as-owner', 'search'], { ...CODEX, SHEAF_AGENT: 'bot' })).toEqual([2, '']);
  expect(await search(['search', '--as-owner', '--as-agent'], {})).toEqual(['usage', '']);
});

test("an agent's write is reviewed, and a refusal tells the owner what to do", async () => {
  const { root, vault } = await vaultAt(NOTES);
  const run = (...args) => sheaf([...args, '--json'], { env: { ...CODEX, SHEAF_VAULT: root } });
  const { path } = (await run('add', 'Seals bark')).json;
  expect((await vault.show(path)).frontmatter).toMatchObject({ author: 'codex', review: 'pending' });
  for (const args of [
    ['review', 'approve', path],
    ['token', 'add', 'ci'],
  ]) {
    const { error } = (await run(...args)).json;
    expect([error.code, error.hint.match(/--as-owner/g)]).toEqual(['forbidden', ['--as-owner']]);
    expect(await run(...args, '--as-owner')).toMatchObject({ code: 0, stderr: '' });
  }
  const { words } = (await run('completion', '--for', 'show', '')).json;
  expect([words.includes('Zoo.md'), words.includes('Diary.md')]).toEqual([true, false]);
});

test("the library and a hook's background work ignore the agent's variables", async ({ onTestFinished }) => {
  const { root, vault } = await vaultAt(NOTES);
  vi.stubEnv('CODEX_THREAD_ID', 'abc');
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(await found(await open(root), 'walrus')).toHaveLength(2);
  await inBackground(new Store(root), ['edit', 'Diary', '--set', 'seen=true']);
  await expect
    .poll(async () => (await vault.history()).commits[0], { timeout: 30_000 })
    .toMatchObject({
      operation: 'edit',
      actor: 'user',
    });
});

test("an agent can start a vault and set itself up, which renews the release's skill and instructions", async () => {
  const [root, project] = [folderWith(), folderWith()];
  const run = (...args) => sheaf([...args, '--json', '--vault', root], { env: CODEX, cwd: project });
  const skill = readFileSync('templates/skill/SKILL.md', 'utf8');
  writeFiles(project, {
    'CLAUDE.md': 'Mine\n\n<!-- sheaf:start -->\nRun `sheaf add "the fact"`.\n<!-- sheaf:end -->\n',
    '.claude/skills/sheaf/SKILL.md': readFileSync('test/cli/released-skill.md'),
  });
  expect(await run('init')).toMatchObject({ code: 0, stderr: '' });
  expect(await run('setup', 'claude', '--project')).toMatchObject({
    code: 0,
    stderr: expect.not.stringContaining('Acting'),
  });
  expect(read(project, '.claude/skills/sheaf/SKILL.md')).toBe(skill);
  for (const taught of [skill, read(project, 'CLAUDE.md')]) {
    const commands = taught.match(/(?:^|`)sheaf \w+ \S+/gm);
    expect(commands.filter((command) => !command.endsWith('--as-agent'))).toEqual([]);
  }
  await run('setup', 'claude', '--project', '--remove');
  expect(read(project, 'CLAUDE.md')).toBe('Mine\n');
});
