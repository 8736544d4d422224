import { exec } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import glob from 'fast-glob';
import { expect, onTestFinished, test } from 'vitest';
import { Archive } from '../../lib/agents/conversations/archive.ts';
import { hookFailures } from '../../lib/agents/hooks/log.ts';
import { withLock } from '../../lib/store/write/lock.ts';
import { repository } from '../support/agents.ts';
import { sheaf } from '../support/cli.ts';
import { bareRemote, twoMachines } from '../support/machines.ts';
import { folderWith, git, read, vaultWith, writeFiles } from '../support/vaults.ts';

const PATIENTLY = { timeout: 30_000, interval: 200 };

/** A Claude Code transcript, and the payload that its hooks get. */
function conversationIn(cwd, folder = folderWith()) {
  const path = join(folder, 'talk-1.jsonl');
  const say = (type, content) => {
    const record = { type, sessionId: 'talk-1', cwd, timestamp: new Date().toISOString(), message: { content } };
    appendFileSync(path, `${JSON.stringify(record)}\n`);
  };
  const edit = { file_path: join(cwd, 'Makefile'), old_string: 'slow', new_string: 'fast' };
  say('user', 'Speed up the build');
  say('assistant', [{ type: 'tool_use', id: 't', name: 'Edit', input: edit }]);
  say('user', [{ type: 'tool_result', tool_use_id: 't', content: 'ok' }]);
  say('assistant', 'The objects are cached now.');
  return { say, folder, payload: { session_id: 'talk-1', cwd, transcript_path: path } };
}

test('an agent is set up, remembers one conversation in the next, and is removed', async () => {
  const home = writeFiles(process.env.HOME, { '.claude/settings.json': '{\n  "theme": "dark"\n}\n' });
  const [root, remote, cwd] = [join(home, 'my notes'), bareRemote(), repository('app')];
  await sheaf(['init', root]);
  writeFiles(root, { 'Database.md': 'We chose Postgres for its row locks.\n' });
  git(root, 'remote', 'add', 'origin', remote);
  expect(await sheaf(['setup'])).toMatchObject({ code: 0, stderr: '' });

  const { hooks } = JSON.parse(read(home, '.claude/settings.json'));
  const fire = async (event, payload) => {
    const running = promisify(exec)(hooks[event][0].hooks[0].command, { cwd });
    running.child.stdin.end(JSON.stringify({ ...payload, hook_event_name: event }));
    const { stdout } = await running;
    return stdout && JSON.parse(stdout).hookSpecificOutput.additionalContext;
  };
  const { payload } = conversationIn(cwd);
  expect(await fire('UserPromptSubmit', { ...payload, prompt: 'why postgres' })).toContain('row locks');
  expect(await fire('Stop', payload)).toBe('');
  await expect.poll(() => git(remote, 'log', '--all', '--name-only'), PATIENTLY).toMatch(/sessions\/.*claude-code/);
  expect(await fire('SessionStart', { session_id: 'talk-2', cwd })).toMatch(/last conversation.*cached now/s);

  const client = new Client({ name: 'claude-code', version: '1' });
  const server = JSON.parse(read(home, '.claude.json')).mcpServers.sheaf;
  await client.connect(new StdioClientTransport({ ...server, cwd, env: process.env }));
  onTestFinished(() => client.close());
  const call = async (name, input) => (await client.callTool({ name, arguments: input })).content[0].text;
  expect(await call('sessions', {})).toMatch(/^sessions\/.* · Speed up the build$/);
  expect(await call('sessions', { query: 'objects' })).toContain('cached now');
  expect(await call('sessions', { action: 'files', query: 'Makefile' })).toContain('Makefile · Speed up the build');
  expect(await call('sessions', { action: 'show', query: 'talk-1' })).toContain('## Outcome');
  expect(await call('sessions', { action: 'show', query: 'talk-9' })).toMatch(/no conversation.*session list/s);
  await call('remember', { text: 'Releases go out on Tuesdays.' });
  expect(await call('recall', { query: 'when do releases go out' })).toMatch(/unreviewed.*Tuesdays/s);
  expect(hookFailures()).toEqual([]);

  expect(await sheaf(['setup', '--remove'])).toMatchObject({ code: 0 });
  expect(glob.sync(['.claude/**', '.claude.json'], { cwd: home, dot: true })).toEqual(['.claude/settings.json']);
  expect(read(home, '.claude/settings.json')).toBe('{\n  "theme": "dark"\n}\n');
});

test('a capture that overruns its deadline is finished in the background', async () => {
  const vault = await vaultWith();
  const input = JSON.stringify(conversationIn(repository('app')).payload);
  const { folder } = new Archive(vault.path);
  mkdirSync(folder, { recursive: true });
  await withLock(join(folder, 'lock'), async () => {
    expect(await sheaf(['hook', 'session-end', '--vault', vault.path], { input })).toMatchObject({ code: 0 });
    expect(existsSync(join(vault.path, 'sessions'))).toBe(false);
  });
  await expect.poll(() => git(vault.path, 'log', '--format=%s'), PATIENTLY).toContain('Capture 1 conversation');
});

test('a start that overruns its deadline still pulls', async () => {
  const { a, b } = await twoMachines();
  await a.add({ title: 'News', body: 'From the other machine.' });
  await a.sync();
  writeFiles(b.path, { 'Unindexed.md': 'Written by hand.\n' });
  const lateClock = '--import=data:text/javascript,performance.now=()=>1e6';
  await sheaf(['hook', 'session-start', '--vault', b.path], { input: '{}', env: { NODE_OPTIONS: lateClock } });
  expect(hookFailures().at(-1).cause).toContain('ran out of time');
  await expect.poll(() => glob.sync('**/News.md', { cwd: b.path }), PATIENTLY).toHaveLength(1);
});

test('session import --watch follows a conversation until it is stopped', async () => {
  const vault = await vaultWith();
  const { say, folder } = conversationIn(repository('app'));
  const watching = sheaf(['session', 'import', folder, '--watch', '--vault', vault.path]);
  onTestFinished(() => watching.child.kill());
  await once(watching.child.stdout, 'data');
  say('user', 'Now lint it');
  await once(watching.child.stdout, 'data');
  watching.child.kill();
  expect(await watching).toMatchObject({ code: 0, stdout: expect.stringMatching(/^added .*\nupdated /s) });
  expect((await vault.session.show('talk-1')).text).toContain('Now lint it');
});
