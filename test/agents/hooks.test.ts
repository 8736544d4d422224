import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { clearHookFailures, hookFailures } from '../../lib/agents/hooks/log.ts';
import { NOTES, note, repository, vaultAt } from '../support/agents.ts';
import { BINARY, sheaf } from '../support/cli.ts';
import { folderWith, git, writeFiles } from '../support/vaults.ts';

async function hook(root, event, payload, ...args) {
  const { code, stdout } = await sheaf(['hook', event, '--vault', root, ...args], { input: JSON.stringify(payload) });
  expect(code).toBe(0);
  return stdout ? JSON.parse(stdout) : undefined;
}
const textOf = async (...args) => (await hook(...args))?.hookSpecificOutput.additionalContext;

test('a conversation starts with the prefix, open tasks, the last conversation and the review count', async () => {
  const { root } = await vaultAt({
    'Tabs.md': note({ type: 'preference' }, 'Indent with tabs.'),
    'Guess.md': note({ review: 'pending' }, 'A guess.'),
    'projects/app/Ship it.md': note({ type: 'task', project: 'app' }, ''),
    'projects/web/Paint it.md': note({ type: 'task', project: 'web' }, ''),
    'projects/app/s.md': note({ type: 'session', project: 'app', created: '2026-01-02' }, '## Outcome\nHalf done.\n'),
  });
  const payload = { session_id: 's', cwd: repository('app') };
  const text = await textOf(root, 'session-start', payload);
  for (const part of ['Indent with tabs.', 'Open tasks (1):\n> - Ship it', 'Half done.', '1 note waiting'])
    expect(text).toContain(part);
  expect(await textOf(root, 'session-start', payload)).toBe(text);
  expect(await hook(root, 'prompt', { ...payload, prompt: 'indent with tabs?' })).toBeUndefined();
});

test('a long briefing has fewer whole items, under 8,000 characters', async () => {
  const body = `${'Remember that something important happened here, '.repeat(5)}the end.`;
  const files = Array.from({ length: 60 }, (_, at) => [`Pin ${at}.md`, note({ pinned: true }, body)]);
  const text = await textOf(folderWith(Object.fromEntries(files)), 'session-start', {});
  expect(text.length).toBeLessThan(8000);
  expect(new Set(text.match(/^> .*/gm))).toEqual(new Set([`> ${body}`]));
});

test('a note is given once in a conversation, and again after compaction', async () => {
  const { root } = await vaultAt();
  const ask = (session_id) => textOf(root, 'prompt', { session_id, prompt: 'why postgres' });
  expect(await ask('a')).toContain('Database.md');
  expect(await ask('a')).toBeUndefined();
  expect(await ask('b')).toContain('Database.md');
  expect(await hook(root, 'pre-compact', { session_id: 'a' })).toBeUndefined();
  expect(await ask('a')).toContain('Database.md');
});

const PACK = expect.stringContaining('Ada is on call.');
test.each([
  ['codex', { hookSpecificOutput: { hookEventName: 'SessionStart', additionalContext: PACK } }],
  ['gemini', { hookSpecificOutput: { hookEventName: 'SessionStart', additionalContext: PACK } }],
  ['cursor', { additional_context: PACK }],
  ['copilot', { additionalContext: PACK }],
])('%s gets its own format', async (agent, output) => {
  const root = folderWith({ 'Pin.md': note({ pinned: true }, 'Ada is on call.') });
  expect(await hook(root, 'session-start', {}, '--agent', agent)).toEqual(output);
});

test.each([
  ['malformed input', ['prompt'], '{"prompt": ', 'not a JSON object'],
  ['a missing vault', ['prompt', '--vault', 'missing'], '{"prompt": "x"}', 'missing'],
  ['an unknown event', ['lunch', '--odd'], '{}', 'no such event'],
  ['an unknown agent', ['stop', '--agent', 'hal'], '{}', 'no agent "hal"'],
])('%s exits 0 in silence, and is logged', async (_, args, input, cause) => {
  clearHookFailures();
  expect(await sheaf(['hook', ...args], { input })).toMatchObject({ code: 0, stdout: '', stderr: '' });
  expect(hookFailures()).toMatchObject([{ cause: expect.stringContaining(cause) }]);
});

test.each(['', '{"prompt": "postgres"}'])(
  'a hook ends though its input %j is never closed',
  async (input) => {
    const child = spawn(process.execPath, [BINARY, 'hook', 'prompt', '--vault', folderWith(NOTES)]);
    onTestFinished(() => child.kill());
    child.stdin.write(input);
    expect((await once(child, 'exit'))[0]).toBe(0);
  },
  15_000,
);

test('stop commits and pushes, and start pulls, in the background', async () => {
  const { root } = await vaultAt();
  const [remote, other] = [folderWith(), folderWith()];
  const branch = git(root, 'branch', '--show-current');
  git(remote, 'init', '-q', '--bare', '-b', branch);
  git(root, 'remote', 'add', 'origin', remote);
  git(root, 'push', '-qu', 'origin', branch);
  git(other, 'clone', '-q', remote, '.');
  writeFiles(root, { 'New.md': 'Written by hand.' });
  expect(await hook(root, 'stop', {})).toBeUndefined();
  const patiently = { timeout: 15_000, interval: 200 };
  await expect.poll(() => git(remote, 'ls-tree', '--name-only', branch), patiently).toContain('New.md');
  await hook(other, 'session-start', {});
  await expect.poll(() => existsSync(join(other, 'New.md')), patiently).toBe(true);
});
