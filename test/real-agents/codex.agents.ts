import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { codexHooks } from '../../lib/agents/setup/codex-trust.ts';
import { BINARY } from '../support/cli.ts';
import { read } from '../support/vaults.ts';
import { codexOn } from './launch.ts';
import { textIn } from './model.ts';
import { slimmed, stage, textBelow } from './stage.ts';

const script = (tool, input) => ({ call: 'exec', input: `text(await tools.${tool}(${JSON.stringify(input)}))` });
const lastOutput = ({ input }) => textIn(input.findLast(({ type }) => type === 'custom_tool_call_output').output);

/** What Codex's /hooks writes. The hooks run only if Sheaf's idea of their hash is Codex's. */
function trustHooks(home) {
  const file = join(home, '.codex', 'hooks.json');
  for (const { position, hash } of codexHooks(file, readFileSync(file)))
    appendFileSync(
      join(home, '.codex', 'config.toml'),
      `\n[hooks.state."${file}:${position}"]\ntrusted_hash = "${hash}"\n`,
    );
}

/** The vendor's own prompts stay out of the fixture. */
function fixtureOf(transcript) {
  const lines = transcript.split('\n').filter((line) => !line.includes('"role":"developer"') || line.includes('Pack '));
  const idle = ['base_instructions', 'state', 'thread_settings', 'permission_profile', 'file_system_sandbox_policy'];
  const slim = slimmed(lines.join('\n'), [...idle, 'collaboration_mode', 'metadata', 'rate_limits', 'git']);
  return slim.replace(/<environment_context>.*?<\/environment_context>/, '<environment_context></environment_context>');
}

test('Codex gets notes, uses the tools, is captured, and is left clean', async () => {
  const scene = await stage();
  const { home, vault, sheaf } = scene;
  const codex = codexOn(scene);
  expect(await sheaf('setup', 'codex')).toMatchObject({ ok: true });

  const untrusted = await codex(['Why did we choose Postgres over MySQL?'], [{ say: 'I cannot tell.' }]);
  expect(textIn(untrusted.requests)).not.toContain('transactional migrations');
  expect(await sheaf('doctor')).toMatchObject({
    problems: [{ message: expect.stringContaining('not trusted') }],
    histories: [{ agent: 'codex', state: 'stale' }],
  });

  trustHooks(home);
  const patch = '*** Begin Patch\n*** Add File: src/gift.ts\n+export const years = 3;\n*** End Patch';
  const { requests } = await codex(
    ['Why did we choose Postgres over MySQL?'],
    [
      script('mcp__sheaf__remember', { text: 'We chose Postgres over MySQL because of its JSON indexes.' }),
      script('mcp__sheaf__tasks', {}),
      script('apply_patch', patch),
      script('exec_command', { cmd: 'ls no-such-file' }),
      { say: 'Gift cards now expire.' },
    ],
  );
  expect(textIn(requests[0])).toMatch(/Indent with tabs[\s\S]*transactional migrations/);
  expect(textIn(requests)).not.toContain('zeppelins');
  expect(lastOutput(requests[1])).toMatch(/"message":"Saved [^"]*with supersedes/);
  expect(lastOutput(requests[2])).toContain('Ship it');
  expect(textBelow(join(vault, 'projects', 'shop'))).toMatch(/author: codex.*\nreview: pending[\s\S]*JSON indexes/);
  const captured = textBelow(join(vault, 'sessions'));
  for (const part of ['choose Postgres over MySQL', 'Gift cards now expire.', '`src/gift.ts`', '`ls no-such-file`'])
    expect(captured).toContain(part);
  expect(captured).not.toMatch(/Indent with tabs|AGENTS\.md/);
  const [, transcript] = textBelow(join(home, '.codex', 'sessions'))
    .split(/^(?=.*"type":"session_meta")/m)
    .sort();
  scene.keep('codex.jsonl', fixtureOf(transcript));

  const command = (words) => script('exec_command', { cmd: `node ${BINARY} ${words} --vault ${vault}` });
  const sandboxed = await codex(['Go on'], [command('add Hello'), command('context mysql'), { say: 'Done.' }]);
  expect(lastOutput(sandboxed.requests[1])).toMatch(/is read-only.*MCP tools/);
  expect(lastOutput(sandboxed.requests[2])).toContain('We chose Postgres');

  expect(await sheaf('session', 'import')).toMatchObject({ failed: [], warnings: [] });
  expect(await sheaf('doctor')).toMatchObject({ problems: [], histories: [{ state: 'fresh', transcripts: 3 }] });

  expect(await sheaf('setup', '--remove')).toMatchObject({ ok: true });
  expect(read(home, '.codex/config.toml')).not.toContain('mcp_servers');
  expect(existsSync(join(home, '.codex', 'hooks.json'))).toBe(false);
  const removed = await codex(['Why did we choose Postgres over MySQL?'], [{ say: 'I cannot tell.' }]);
  expect(textIn(removed.requests).replaceAll(home, '')).not.toMatch(/sheaf/i);
});
