import { statSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Archive } from '../../../lib/agents/conversations/archive.ts';
import { captureConversation } from '../../../lib/agents/conversations/capture.ts';
import { resultOf } from '../../../lib/agents/conversations/readers/output.ts';
import { cleaned } from '../../../lib/capture/conversation/conversation.ts';
import { hashOf } from '../../../lib/store/note/note.ts';
import { Store } from '../../../lib/store/store.ts';
import { repository } from '../../support/agents.ts';
import { accountOf, fileWith, fixture, lines } from '../../support/transcripts.ts';
import { folderWith, open, read, writeFiles } from '../../support/vaults.ts';

const MISSING = { command: 'ls no-such-file', outcome: 'failed', output: expect.stringContaining('No such file') };
const gift = (path) => ({ outcome: 'done', edits: [{ path, after: 'export const years = 3;\n' }] });

test.each(['recorded/codex.jsonl', 'reported/codex-code-mode.jsonl'])('%s: what scripts did is read', async (name) => {
  const { asked, answered, calls, unknown } = await accountOf(fixture(name));
  expect([asked.length, answered, unknown]).toEqual([1, ['Gift cards now expire.'], []]);
  expect(calls.filter(({ tool }) => tool !== 'exec').slice(-2)).toMatchObject([
    { tool: 'apply_patch', ...gift('/home/sam/code/shop/src/gift.ts') },
    { tool: 'exec_command', ...MISSING },
  ]);
  expect(calls.filter(({ outcome }) => outcome !== 'done')).toHaveLength(1);
});

test('Codex: a direct call counts once, a typed command never, and older files have their edits', async () => {
  const event = (payload) => ({ type: 'event_msg', payload });
  const ran = (id) => event({ type: 'item_completed', item: { type: 'CommandExecution', id, command: ['make'] } });
  const changes = { 'a.ts': { type: 'update', unified_diff: '+b', move_path: 'b.ts' } };
  const { calls } = await accountOf(
    lines(
      {
        type: 'response_item',
        payload: { type: 'function_call', call_id: 'c', name: 'shell', arguments: '{"cmd":"make"}' },
      },
      ran('c'),
      ran('typed-by-the-user'),
      event({ type: 'patch_apply_end', call_id: 'exec-1', success: true, changes }),
      event({ type: 'patch_apply_end', call_id: 'exec-2', status: 'declined', changes }),
    ),
  );
  expect(calls).toMatchObject([
    { command: 'make' },
    { outcome: 'done', edits: [{ path: 'a.ts' }, { path: 'b.ts', patch: '+b' }] },
    { outcome: 'refused' },
  ]);
});

test('Gemini: a run with tools, a resume and a compression', async () => {
  expect(await accountOf(fixture('recorded/gemini.jsonl'))).toMatchObject({
    asked: ['Why did we choose Postgres over MySQL? See @readme.txt', 'Now write the changelog'],
    answered: ['Gift cards now expire.', 'It is written.'],
    calls: [
      { tool: 'mcp_sheaf_remember', output: expect.stringContaining('Saved') },
      { tool: 'write_file', ...gift('src/gift.ts') },
      { tool: 'run_shell_command', ...MISSING },
    ],
    unknown: [],
  });
});

test('Gemini: neither the output of !command nor an attached file is a request', async () => {
  const transcript = fixture('reported/gemini-shell.jsonl');
  for (const form of [transcript, transcript.replaceAll('"displayContent"', '"other"')])
    expect((await accountOf(form)).asked).toEqual(['Fix the typo in @readme.txt please', 'What do you make of that']);
});

test('Gemini: urging the model on does not repeat the request', async () => {
  const sent = (content, id) => ({ id, type: 'user', content, displayContent: 'Fix it' });
  const messages = ['Fix it', 'Please continue.', 'System: Potential loop detected. Details: x'].map(sent);
  expect((await accountOf(lines({ sessionId: 'g', projectHash: 'p' }, ...messages))).asked).toEqual(['Fix it']);
});

test('Gemini: a compression leaves each real turn once', async () => {
  const { asked, answered } = await accountOf(fixture('reported/gemini-compress.jsonl'));
  expect(asked.map((text) => text.split(' ')[0])).toEqual(['The', 'Now', 'Is', 'Thanks,']);
  expect(answered).toEqual(['Answer one.', 'Answer two.', 'Answer three.', 'Answer four.']);
});

/** Writes a file as Gemini CLI does, in its newer or its older way, and keeps what was really said. */
function geminiSession(steps, isOlder) {
  const records = [{ sessionId: 'g', projectHash: 'p' }];
  let [history, said, ids] = [[], [], 0];
  const message = (type, text, turn) => ({ id: `m${ids++}`, type, content: [{ text }], turn });
  for (const { act, text, keep } of steps) {
    const turns = history.filter(({ type, turn }) => type === 'user' && turn !== undefined);
    if (act === 'ask') {
      const pair = [message('user', text, said.length), { ...message('gemini', 'Done.', said.length), model: 'm' }];
      said.push(text);
      history.push(...pair);
      records.push(...pair);
    } else if (act === 'rewind' && turns.length > 0) {
      const last = turns.at(-1);
      [said, history] = [said.slice(0, last.turn), history.slice(0, history.indexOf(last))];
      records.push({ $rewindTo: last.id });
    } else if (turns.length > 0) {
      const summary = [message('user', 'Summary'), message('gemini', 'Got it. Thanks for the additional context!')];
      const kept = history.filter(({ turn }) => turn >= said.length - keep);
      const copies = kept.map(({ type, content, turn }) => message(type, content[0].text, turn));
      const next = [...(act === 'compress' ? summary : []), ...copies];
      const removeIds = history.map(({ id }) => id);
      records.push(...(isOlder ? [{ $set: { messages: next } }] : [...next, { $patch: { removeIds } }]));
      history = [...next];
    }
  }
  return { transcript: lines(...records), said };
}

test('Gemini: whatever is compressed, truncated, repeated or rewound, the requests are those that stand', async () => {
  const step = fc.record({
    act: fc.constantFrom('ask', 'ask', 'ask', 'compress', 'truncate', 'rewind'),
    text: fc.constantFrom('Go on', 'Fix it'),
    keep: fc.nat(3),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 14, size: 'max' }), fc.boolean(), async (steps, isOlder) => {
      const { transcript, said } = geminiSession(steps, isOlder);
      const { asked, answered } = await accountOf(transcript);
      expect([asked, answered.length]).toEqual([said, said.length]);
    }),
    { numRuns: 150 },
  );
});

test('Claude Code: a message typed during a turn is kept, and what tasks and peers report is not', async () => {
  const queued = (attachment) => ({ type: 'attachment', attachment: { type: 'queued_command', ...attachment } });
  const said = (type, ...content) => ({ type, message: { content } });
  const more = lines(
    queued({ commandMode: 'task-notification', prompt: '<task-notification>done</task-notification>' }),
    queued({ commandMode: 'prompt', origin: { kind: 'peer' }, prompt: 'From another agent' }),
    queued({ commandMode: 'dictation', prompt: 'A new way to ask' }),
    queued({ prompt: [{ type: 'text', text: 'See this' }, { type: 'image' }] }),
    said('user', { type: 'text', text: '<task-notification>done</task-notification>\nRead the output file.' }),
    said('assistant', { type: 'tool_use', id: 't', name: 'Grep', input: { path: 'src' } }),
    said('user', { type: 'tool_result', tool_use_id: 't', content: [{ type: 'text', text: 'src/a.ts' }] }),
  );
  expect(await accountOf(fixture('reported/claude-queued.jsonl') + more)).toMatchObject({
    asked: ['Refactor the cart', expect.stringMatching(/^No, never touch/), 'See this'],
    calls: [{ tool: 'Grep', edits: [], output: 'src/a.ts' }],
    unknown: [{ attachment: { commandMode: 'dictation' } }],
  });
});

test('Copilot CLI: a call has its name and its output', async () => {
  const transcript = lines(
    { type: 'assistant.turn_start', data: {} },
    { type: 'tool.execution_start', data: { toolCallId: 'c', toolName: 'view', arguments: { path: 'a' } } },
    { type: 'tool.execution_complete', data: { toolCallId: 'c', success: false, error: { message: 'No a' } } },
  );
  expect(await accountOf(transcript)).toMatchObject({
    calls: [{ tool: 'view', outcome: 'failed', output: 'No a' }],
    unknown: [],
  });
});

test('Cursor: a conversation is captured by its hook, and imported into the project that its folder names', async () => {
  const cwd = repository('my_shop.v2');
  const said = (role, ...content) => ({ role, message: { content } });
  const text = (text) => ({ type: 'text', text });
  const stamp = '<timestamp>Tuesday, Sep 8, 2026, 1:56 PM (UTC+5:30)</timestamp>';
  const write = { type: 'tool_use', name: 'Write', input: { path: join(cwd, 'src/a.ts'), contents: 'a' } };
  const later = lines(
    said('user', text('<rules>Attached rules</rules>')),
    said('user', text(`<attached_files>Attached text</attached_files>${stamp}<user_query>Add a</user_query>`)),
    said('assistant', text('Added.\n\n[REDACTED]'), write),
    { type: 'turn_ended', status: 'success' },
  );
  const folder = `.cursor/projects/${cwd.match(/[a-z\d]+/gi).join('-')}/agent-transcripts`;
  writeFiles(process.env.HOME, {
    [`${folder}/c1/c1.jsonl`]: fixture('reported/cursor.jsonl'),
    [`${folder}/c2.jsonl`]: later,
  });
  const vault = await open(folderWith());
  const store = new Store(vault.path, { watch: false });
  await captureConversation(store, 'cursor', { conversation: 'c1', cwd });
  const [{ path }] = (await vault.session.import({ agent: 'cursor' })).sessions;
  expect(read(vault.path, path)).toMatch(
    /project: my_shop.v2[\s\S]*created: 2026-09-08T08:26[\s\S]*Added\.[\s\S]*`src\/a.ts`/,
  );
  expect(read(vault.path, path)).not.toMatch(/Attached|REDACTED/);
  expect((await vault.session.list()).sessions.map(({ title }) => title).sort()).toEqual([
    'Add a',
    'Refactor the basket',
  ]);
  await expect(captureConversation(store, 'cursor', { conversation: 'gone', event: 'stop' })).rejects.toThrow(
    'no transcript',
  );
});

test('a transcript that release 0.1.0 read is read again from its start', async () => {
  const vault = await open(folderWith());
  const transcript = fixture('reported/claude-queued.jsonl');
  // The release saw nothing in the queued message, as this reader sees nothing in another attachment.
  const path = fileWith(transcript.replace('queued_command', 'other_attached'));
  const [{ path: note }] = (await vault.session.import({ path })).sessions;
  writeFiles('', { [path]: transcript });
  const [archive, key, { size, mtimeMs }] = [new Archive(vault.path), hashOf(path), statSync(path)];
  const stamp = `${size} ${mtimeMs}`;
  archive.save('stamps', key, stamp);
  archive.save('readings', key, {
    ...archive.load('readings', key),
    stamp,
    seam: hashOf(Buffer.from(transcript.repeat(2))),
  });
  expect((await vault.session.import({ path })).sessions).toMatchObject([{ path: note, change: 'updated' }]);
  expect(read(vault.path, note)).toContain('never touch the generated client');
});

test('wherever a long output is cut, no part of a secret outlives the cleaning', () => {
  const value = 'Zq8vK2mXp4Lw9Rt7Yb3Nc6Hd1Fg5Js0Ae2Uo';
  const key = `-----BEGIN RSA PRIVATE KEY-----\n${`${value}${value.slice(8)}\n`.repeat(3)}-----END RSA PRIVATE KEY-----`;
  const secrets = [
    `ghp_${value}`,
    `postgres://bob:${value}@db.test/x`,
    `<private>\n${value}\n${value}\n</private>`,
    key,
  ];
  fc.assert(
    fc.property(fc.constantFrom(...secrets), fc.nat(260), (secret, overlap) => {
      const start = `${'.'.repeat(100_000 - overlap)}\n`;
      const { output } = resultOf('c', 'done', `${start}${secret}\n${'more\n'.repeat(99)}`);
      expect(output).toMatch(/was cut\)$/);
      expect(cleaned(output.slice(start.length))).not.toContain(value.slice(0, 4));
    }),
  );
});
