import { join } from 'node:path';
import { expect, test } from 'vitest';
import { read } from '../support/vaults.ts';
import { geminiOn } from './launch.ts';
import { textIn } from './model.ts';
import { slimmed, stage, textBelow, timesIn } from './stage.ts';

const ALLOWED = 'mcp_sheaf_recall,mcp_sheaf_remember,mcp_sheaf_update,write_file,run_shell_command,activate_skill';

const toolsIn = (request) => request.tools.flatMap(({ functionDeclarations }) => functionDeclarations);

/** The vendor's own prompts stay out of the fixture. */
function fixtureOf(transcript) {
  const slim = slimmed(transcript, ['description', 'resultDisplay', 'lastUpdated', 'tokens']);
  return slim.replaceAll('{"$set":{}}\n', '').replace(/(?<=<session_context>).*?(?=<\/session_context>)/g, '');
}

test('Gemini CLI gets notes, uses the tools, is captured across a compression, and is left clean', async () => {
  const scene = await stage();
  const { home, vault, sheaf } = scene;
  // It compresses whenever that makes the history shorter.
  const gemini = geminiOn(scene, { model: { compressionThreshold: 0.000001 } });
  const settings = read(home, '.gemini/settings.json');
  for (const agent of ['gemini', 'codex']) expect(await sheaf('setup', agent)).toMatchObject({ ok: true });

  const { requests, printed } = await gemini(
    ['--allowed-tools', ALLOWED, '-p', 'Why did we choose Postgres over MySQL? See @readme.txt'],
    [
      { call: 'mcp_sheaf_remember', input: { text: 'Gift cards expire after three years.' } },
      { call: 'write_file', input: { file_path: 'src/gift.ts', content: 'export const years = 3;\n' } },
      { call: 'run_shell_command', input: { command: 'ls no-such-file' } },
      { say: 'Gift cards now expire.' },
    ],
  );
  const given = textIn(requests[0].contents);
  expect(given).toMatch(/\| Indent with tabs[\s\S]*\| We chose Postgres over MySQL/);
  // The task is in the briefing. A search for the briefing's words would give it again.
  expect(given).not.toMatch(/&[lg]t;|Ship it\.md/);
  expect(textIn(requests)).not.toContain('zeppelins');
  expect(printed).not.toContain('Skill conflict');
  expect(timesIn(textIn(requests[0].systemInstruction), '<name>sheaf</name>')).toBe(1);
  const update = toolsIn(requests[0]).find(({ name }) => name === 'mcp_sheaf_update');
  expect(JSON.stringify(update)).not.toContain('propertyNames');
  expect(textBelow(join(vault, 'projects', 'shop'))).toMatch(/review: pending[\s\S]*after three years/);

  const resumed = await gemini(['--resume', 'latest', '-p', 'Now write the changelog'], [{ say: 'It is written.' }]);
  expect(textIn(resumed.requests[0].contents)).toContain('Got it. Thanks for the additional context!');
  expect(toolsIn(resumed.requests[0]).filter(({ name }) => name.includes('sheaf'))).toEqual([]);

  const captured = textBelow(join(vault, 'sessions'));
  for (const part of ['See @readme.txt', 'write the changelog', 'It is written.', '`src/gift.ts`', '`ls no-such-file`'])
    expect(captured).toContain(part);
  const [{ path }] = (await sheaf('session', 'list')).sessions;
  const { text } = await sheaf('session', 'export', path);
  expect(timesIn(text, '## User')).toBe(2);
  expect(captured + text).not.toMatch(/Side answer|Got it|rye flour|Indent with tabs/);
  scene.keep('gemini.jsonl', fixtureOf(textBelow(join(home, '.gemini', 'tmp'), '*/chats/*')));

  await sheaf('setup', 'codex', '--remove');
  await sheaf('session', 'import');
  expect(await sheaf('doctor')).toMatchObject({ problems: [], histories: [{ agent: 'gemini', state: 'fresh' }] });

  expect(await sheaf('setup', '--remove')).toMatchObject({ ok: true });
  expect(read(home, '.gemini/settings.json')).toBe(settings);
  const removed = await gemini(['--allowed-tools', ALLOWED, '-p', 'Why Postgres?'], [{ say: 'I cannot tell.' }]);
  expect(textIn(removed.requests).replaceAll(home, '')).not.toMatch(/sheaf/i);
});
