import { appendFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { HANDLERS } from '../../cli/hooks/events.ts';
import { hookOutput, readHookInput } from '../../lib/agents/hooks/formats.ts';
import { Store } from '../../lib/store/store.ts';
import { NOTES, note } from '../support/agents.ts';
import { sheaf } from '../support/cli.ts';
import { fileWith, fixture, lines } from '../support/transcripts.ts';
import { folderWith } from '../support/vaults.ts';

const hook = async (root, event, agent, payload) =>
  (await sheaf(['hook', event, '--agent', agent, '--vault', root], { input: JSON.stringify(payload) })).stdout;

test.each([
  ['<hook_context>Open tasks</hook_context>\n\nFix @a\n--- Content from referenced files ---\nbody', 'Fix @a'],
  ['<task-notification>\n<summary>Deploy done</summary>\n</task-notification>\nRead its output.', undefined],
  ['<ide_selection>const a</ide_selection>Rename it', 'Rename it'],
  ['# Context from my IDE setup:\n## Open tabs\n## My request for Codex:\nRename it', 'Rename it'],
  ['Why is `<hook_context>` escaped?', 'Why is `<hook_context>` escaped?'],
])('of the prompt %j, only what was typed is searched', (prompt, typed) => {
  expect(readHookInput({ prompt }).prompt).toBe(typed);
});

test('Gemini gets a pack without the marks that it would escape, and the others get it as it is', () => {
  const pack = '<sheaf-notes>\nNotes.\n\n[1] A.md\n> One\n> > Two\n\nPack 1\n</sheaf-notes>';
  const given = (agent) => hookOutput(agent, 'prompt', pack).hookSpecificOutput.additionalContext;
  expect(given('gemini')).toBe('Notes.\n\n[1] A.md\n| One\n| > Two\n\nPack 1');
  expect([given('codex'), given('claude-code')]).toEqual([pack, pack]);
});

test('Gemini is given a note again only after a real compression', async () => {
  const store = new Store(folderWith(NOTES), { watch: false });
  const [before, after] = fixture('reported/gemini-compress.jsonl').split(/^(?=.*Side answer)/m);
  const transcript = fileWith(before);
  const ask = () => HANDLERS.prompt(store, { conversation: 'g', transcript, prompt: 'why postgres' }, 'gemini');
  const compact = (trigger) => hook(store.root, 'pre-compact', 'gemini', { session_id: 'g', trigger });
  expect(await ask()).toContain('Database.md');
  await compact('auto');
  appendFileSync(transcript, lines({ id: 'quote', type: 'user', content: after }));
  expect(await ask()).toBe('');
  appendFileSync(transcript, after);
  expect(await ask()).toContain('Database.md');
  expect(await ask()).toBe('');
  await compact('manual');
  expect(await ask()).toContain('Database.md');
});

test("VS Code gets one briefing from Copilot's and Claude Code's hooks, in the form that it reads", async () => {
  const root = folderWith({ 'Pin.md': note({ pinned: true }, 'Ada is on call.') });
  const payload = { hook_event_name: 'SessionStart', session_id: 'v', timestamp: '2026-12-20T10:00:00.000Z' };
  expect(JSON.parse(await hook(root, 'session-start', 'copilot', payload)).hookSpecificOutput).toEqual({
    hookEventName: 'SessionStart',
    additionalContext: expect.stringContaining('Ada is on call.'),
  });
  expect(await hook(root, 'session-start', 'claude-code', payload)).toBe('');
});
