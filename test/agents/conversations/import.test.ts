import { appendFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import glob from 'fast-glob';
import { encode } from 'gpt-tokenizer';
import initSqlJs from 'sql.js';
import { expect, test } from 'vitest';
import { sessions as tool } from '../../../lib/api/tools/sessions.ts';
import { jsonSchemaOf } from '../../../lib/api/tools/table.ts';
import { claimsIn } from '../../../lib/capture/conversation/claims.ts';
import { cacheFolderOf } from '../../../lib/store/system/places.ts';
import { sheaf } from '../../support/cli.ts';
import { folderWith, git, open, read, vaultWith } from '../../support/vaults.ts';

const KEY = `ghp_${'a1B2'.repeat(9)}`;
const lines = (...records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');
let clock = 0;
const now = () => new Date(1.77e12 + clock++ * 1000).toISOString();
const said = (type, content, cwd = '/src/app') => ({
  type,
  sessionId: 's1',
  cwd,
  timestamp: now(),
  message: { content },
});
const used = (name, input, is_error = false) => [
  said('assistant', [{ type: 'tool_use', id: 't', name, input }]),
  said('user', [{ type: 'tool_result', tool_use_id: 't', content: 'toolsaid', is_error }]),
];
const talk = (cwd = '/src/app') =>
  lines(
    said('user', `Speed up the build <sheaf-notes>recalled</sheaf-notes>with ${KEY}`, cwd),
    said('assistant', 'Looking at the zeppelin target.'),
    ...used('Edit', { file_path: join(cwd, 'Makefile'), old_string: 'slow', new_string: `fast ${KEY}` }),
    ...used('Bash', { command: 'make lint' }, true),
    said('user', 'No, never edit generated files by hand.'),
    said('assistant', 'It is cached now.'),
  );
const commits = (vault) => Number(git(vault.path, 'rev-list', '--count', 'HEAD'));

async function imported() {
  const vault = await vaultWith();
  const path = join(folderWith({ 's1.jsonl': talk() }), 's1.jsonl');
  const result = await vault.session.import({ path });
  return { vault, path, result, note: result.sessions[0].path };
}

test('a conversation becomes a note, and its text stays local and clean', async () => {
  const { vault, note, result } = await imported();
  const text = read(vault.path, note);
  expect(text).toMatch(
    /## Outcome\n\nIt is cached now.\n\n## Files\n\n- `Makefile`: Speed up.*\n\n## Failed commands\n\n- `make lint`/,
  );
  expect(text).not.toMatch(/zeppelin|review:/);
  expect(read(vault.path, result.held[0])).toMatch(/review: held[\s\S]*source:[\s\S]*Never edit generated/);
  expect((await vault.session.search('zeppelin')).hits.map(({ path }) => path)).toEqual([note]);
  expect((await vault.session.files('Makefile')).changes).toMatchObject([{ session: note }]);
  expect((await vault.session.diff(note)).edits[0].diff).toContain('-slow\n+fast');
  for (const cwd of [vault.path, join(cacheFolderOf(vault.path), 'sessions')])
    for (const file of glob.sync('**', { cwd })) expect(read(cwd, file)).not.toMatch(/ghp_|recalled<|toolsaid/);
});

test('a grown transcript keeps additions, and waits for a half-written line', async () => {
  const { vault, path, note } = await imported();
  writeFileSync(
    join(vault.path, note),
    `${read(vault.path, note).replace('\n\n## Outcome', '\n- mine\n\n## Outcome')}\n## Thoughts\n\nGood.\n`,
  );
  const more = lines(said('user', 'Now the docs'), said('assistant', 'Documented.'));
  appendFileSync(path, more.slice(0, -20));
  await vault.session.import({ path });
  appendFileSync(path, more.slice(-20));
  expect(await vault.session.import({ path })).toMatchObject({ held: [], warnings: [] });
  expect(read(vault.path, note)).toMatch(
    /- mine\n\n### Now the docs\n\n- Documented.\n\n## Outcome\n\nDocumented.\n\n## Files[\s\S]*Good/,
  );
  expect((await vault.session.show(note, { full: true })).text.match(/Now the docs|zeppelin/g)).toHaveLength(2);
});

test('a conversation whose saved digest has no answers is read again when it goes on', async () => {
  const { vault, path, note } = await imported();
  const [file] = glob.sync('sessions/readings/*', { cwd: cacheFolderOf(vault.path), absolute: true });
  const reading = JSON.parse(read(file, ''));
  const { exchanges, failures, leftOut, ...common } = reading.digest;
  const digest = { ...common, asked: ['Speed up the build'], outcome: 'It is cached now.', failed: ['make lint'] };
  writeFileSync(file, JSON.stringify({ ...reading, digest }));
  appendFileSync(path, lines(said('user', 'Now the docs'), said('assistant', 'Documented.')));
  expect(await vault.session.import({ path })).toMatchObject({ held: [], warnings: [] });
  expect(read(vault.path, note)).toMatch(/- It is cached now.\n\n### Now the docs[\s\S]*`make lint`/);
  expect((await vault.session.show(note, { full: true })).text.match(/zeppelin/g)).toHaveLength(1);
});

test('removed and rejected notes stay away, even without the cache, until the conversation goes on', async () => {
  const { vault, path, note, result } = await imported();
  await vault.review.reject(result.held[0]);
  await vault.remove(note);
  rmSync(join(cacheFolderOf(vault.path), 'sessions'), { recursive: true });
  expect((await vault.session.import({ path })).sessions).toEqual([]);
  appendFileSync(path, lines(said('user', 'No, never edit generated files by hand!')));
  expect(await vault.session.import({ path })).toMatchObject({ sessions: [{ path: note }], held: [] });
});

test('an agent sees nothing of a private conversation', async () => {
  const { vault, note } = await imported();
  writeFileSync(join(vault.path, 'copy.md'), read(vault.path, note));
  await vault.edit(note, { set: { private: true } });
  const { session } = await open(vault.path, { agent: true });
  expect([await session.list(), await session.search('zeppelin'), await session.files()]).toEqual([
    { sessions: [] },
    { hits: [] },
    { changes: [] },
  ]);
  await expect(session.show(note, { full: true })).rejects.toMatchObject({ code: 'not_found' });
});

/** A Zstandard frame of one stored block. */
function zstd(text) {
  const header = Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 0, 0x50, 0, 0, 0]);
  header.writeUIntLE(Buffer.byteLength(text) * 8 + 1, 6, 3);
  return Buffer.concat([header, Buffer.from(text)]);
}

test('every agent is read in one commit, past files that are not readable', async () => {
  const item = (payload) => ({ timestamp: now(), type: 'response_item', payload });
  const database = new (await initSqlJs()).Database()
    .run(`CREATE TABLE sessions (id, cwd, summary);
    CREATE TABLE turns (session_id, turn_index, user_message, assistant_response, timestamp);
    CREATE TABLE session_files (session_id, file_path, tool_name, turn_index);
    INSERT INTO sessions VALUES ('d1', '/src/app', NULL); INSERT INTO turns VALUES ('d1', 0, 'Ask database', 'Yes', '${now()}')`)
    .export();
  const path = folderWith({
    'rollout.jsonl.zst': zstd(
      lines(
        { type: 'session_meta', payload: { id: 't1', cwd: 'C:\\src\\app' } },
        item({ type: 'message', role: 'user', content: [{ type: 'input_text', text: '<environment_context>x' }] }),
        item({ type: 'message', role: 'user', content: [{ type: 'input_text', text: 'Ask codex' }] }),
        item({
          type: 'custom_tool_call',
          name: 'apply_patch',
          call_id: 'c',
          input: '*** Update File: lib\\a.ts\n+b\n',
        }),
        item({ type: 'custom_tool_call_output', call_id: 'c', output: 'Success' }),
      ),
    ),
    'chats/session-1.jsonl': lines(
      { sessionId: 'g1', projectHash: 'a' },
      { id: 'm1', type: 'user', content: 'Undone' },
      { $rewindTo: 'm1' },
      { id: 'm2', type: 'user', content: [{ text: 'Ask gemini' }] },
    ),
    'p1/events.jsonl': lines(
      { type: 'session.start', data: {} },
      { type: 'user.message', data: { content: 'Ask copilot' } },
    ),
    'session-store.db': database,
    'drift.jsonl': lines({ type: 'user', sessionId: 'x', message: { parts: ['Hi'] } }),
  });
  const vault = await vaultWith();
  const before = commits(vault);
  expect((await vault.session.import({ path, dryRun: true })).sessions).toHaveLength(4);
  const { sessions, warnings } = await vault.session.import({ path });
  expect(sessions.map(({ title }) => title).sort()).toEqual(['Ask codex', 'Ask copilot', 'Ask database', 'Ask gemini']);
  expect(warnings).toEqual([expect.stringContaining('drift.jsonl')]);
  expect((await vault.session.files()).changes).toMatchObject([{ file: 'lib/a.ts', request: 'Ask codex' }]);
  expect(await vault.session.import({ path })).toMatchObject({ sessions: [], unchanged: 4 });
  expect(commits(vault)).toBe(before + 1);
});

test('CLAUDE_CONFIG_DIR, --since and the opt-in to full text', async () => {
  const vault = await vaultWith();
  await vault.config({ 'sessions.fullText': true });
  const options = { cwd: vault.path, env: { CLAUDE_CONFIG_DIR: folderWith({ 'projects/app/s1.jsonl': talk() }) } };
  expect((await sheaf(['session', 'import', '--since', '2026-03-01', '--json'], options)).json.sessions).toEqual([]);
  const [{ id }] = (await sheaf(['session', 'import', '--json'], options)).json.sessions;
  expect(git(vault.path, 'grep', '-l', 'zeppelin')).toBe(`sessions/text/${id}-1.txt`);
  expect((await sheaf(['session', 'export', id], options)).stdout).toContain('zeppelin');
});

test('the stop hook, fired twice, makes one note in its project and one commit', async () => {
  const vault = await vaultWith();
  const cwd = folderWith();
  git(cwd, 'init');
  git(cwd, 'remote', 'add', 'origin', 'https://example.com/team/shop.git');
  const transcript_path = join(folderWith({ 's1.jsonl': talk(cwd) }), 's1.jsonl');
  const before = commits(vault);
  for (const _ of [1, 2]) {
    const input = JSON.stringify({ session_id: 's1', transcript_path, cwd });
    expect(await sheaf(['hook', 'stop', '--vault', vault.path], { input })).toMatchObject({ code: 0, stdout: '' });
  }
  expect((await vault.session.list()).sessions).toMatchObject([{ project: 'shop' }]);
  expect(commits(vault)).toBe(before + 1);
});

test('only lasting statements are proposed', () => {
  for (const text of [
    'Remember that staging runs on port 8443.',
    'No, we use pnpm, not npm.',
    'From now on, write tests first.',
  ])
    expect(claimsIn(text, true), text).toHaveLength(1);
  for (const text of [
    'No, never mind the tests.',
    'No, the other file.',
    "No, don't commit yet.",
    'Remember that bug we fixed last week?',
    'I remember that it was slow.',
    'No, never do that again.',
    '```\nRemember that x is y.\n```',
  ])
    expect(claimsIn(text, true), text).toEqual([]);
});

test('the tool is described in under 150 tokens', () => {
  const { name, description, input } = tool;
  expect(encode(JSON.stringify({ name, description, inputSchema: jsonSchemaOf(input) })).length).toBeLessThan(150);
});
