import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { excerptOf, tellingPart } from '../../../lib/agents/conversations/excerpt.ts';
import { cacheFolder } from '../../../lib/store/system/places.ts';
import { everythingIn, KEY, ran, transcript } from '../../support/traces.ts';
import { folderWith, open } from '../../support/vaults.ts';

const ON = { 'sheaf.yaml': 'sessions:\n  excerpts: true\n  fullText: true\n' };
const NOISE = 'compiling one more module without any trouble\n'.repeat(200);
const found = async (vault, query) => (await vault.session.search(query)).hits.map(({ path }) => path);

test('what a tool printed is found, from the cache alone, until the setting is turned off', async () => {
  const vault = await open(folderWith(ON));
  const steps = [
    ran('make', { result: 'a stray %% and <!-- and ``` hide nothing that follows' }),
    ran('npm test', { error: { stderr: `${NOISE}connect\nECONNREFUSED quokkahost with ${KEY}\n${NOISE}` } }),
  ];
  const { path } = await vault.session.record({ intent: 'Run the tests', steps });
  const [hit] = (await vault.session.search('ECONNREFUSED')).hits;
  expect(hit).toMatchObject({ path, heading: 'Failed call', snippet: expect.stringContaining('ECONNREFUSED') });
  expect(everythingIn(vault.path)).toContain('Failed: npm test');
  expect(everythingIn(vault.path)).not.toMatch(/quokka/);
  // Distilling reads this text.
  expect((await vault.session.show(path, { full: true })).text).not.toMatch(/quokka/);
  expect(everythingIn(cacheFolder())).not.toContain('ghp_');

  const agent = await open(vault.path, { agent: true });
  expect(await found(agent, 'ECONNREFUSED')).toEqual([path]);
  await expect(agent.config({ 'sessions.excerpts': false })).rejects.toMatchObject({ code: 'forbidden' });
  await vault.edit(path, { set: { private: true } });
  expect(await found(agent, 'ECONNREFUSED')).toEqual([]);

  expect(everythingIn(cacheFolder())).toMatch(/quokka/);
  await vault.config({ 'sessions.excerpts': null });
  expect(everythingIn(cacheFolder())).not.toMatch(/quokka/);
  expect(await found(vault, 'ECONNREFUSED')).toEqual([]);
});

const callWith = (name, input, content, is_error) => [
  ['assistant', [{ type: 'tool_use', id: 't', name, input }]],
  ['user', [{ type: 'tool_result', tool_use_id: 't', content, is_error }]],
];

async function importedWith(settings, call) {
  const vault = await open(folderWith(settings));
  const path = folderWith({ 's1.jsonl': transcript('s1', ['user', 'Mend the tests'], ...call) });
  return { vault, path, note: (await vault.session.import({ path })).sessions[0].path };
}

test('old conversations gain excerpts at the next import, and lose them when the file is edited by hand', async () => {
  const edit = callWith('Edit', { file_path: 'pool.ts', old_string: 'wombatSize = 1', new_string: 'size = 9' }, 'ok');
  const { vault, path, note } = await importedWith({}, edit);
  for (let round = 0; round < 2; round++) {
    expect(await found(vault, 'wombatSize')).toEqual([]);
    await vault.config({ 'sessions.excerpts': true });
    expect(await vault.session.import({ path })).toMatchObject({ sessions: [], unchanged: 0 });
    expect(await found(vault, 'wombatSize')).toEqual([note]);
    expect(await vault.session.import({ path })).toMatchObject({ unchanged: 1 });
    writeFileSync(join(vault.path, 'sheaf.yaml'), 'format: 1\n');
  }
});

test('the output of a command in a Claude Code transcript is found', async () => {
  const call = callWith('Bash', { command: 'npm test' }, `${NOISE}Error: connect ECONNREFUSED 127.0.0.1:5432`, true);
  const { vault, note } = await importedWith(ON, call);
  expect(await found(vault, 'ECONNREFUSED')).toEqual([note]);
  expect(everythingIn(vault.path)).not.toContain('ECONNREFUSED');
});

const LONG = 'an output that is long enough to keep';
test.each([
  [{ tool: 'mcp__sheaf__recall' }, 'done', LONG, false],
  [{ tool: 'sheaf_search' }, 'failed', LONG, false],
  [{ command: 'cd app && npx sheaf show Salary' }, 'done', LONG, false],
  [{ command: 'node dist/sheaf.cjs --vault . list' }, 'failed', LONG, false],
  [{ command: 'ls -la && git status' }, 'done', LONG, false],
  [{ command: 'npm test' }, 'done', 'ok', false],
  [{ command: 'npm test' }, 'failed', 'EPIPE', true],
  [{ command: 'cat absent.txt' }, 'failed', LONG, true],
  [{ command: 'cd sheaf\nnpm test' }, 'done', LONG, true],
  [{ command: 'get-weather {"city":"Oslo"}' }, 'done', LONG, true],
  [{ tool: 'WebFetch' }, 'done', LONG, true],
])('%j, %s with "%s", is kept: %s', (call, outcome, output, isKept) => {
  expect(excerptOf({ edits: [], ...call }, { outcome, output }) !== undefined).toBe(isKept);
});

test('wherever they stand in an output, an error is kept and no piece of a credential is', () => {
  fc.assert(
    fc.property(fc.nat(700), fc.nat(700), (before, after) => {
      const around = (text) => `${NOISE.slice(0, before)} ${text} ${NOISE.slice(0, after)}`;
      const part = tellingPart(around('ECONNREFUSED'));
      expect(part).toContain('ECONNREFUSED');
      expect(part.length).toBeLessThanOrEqual(500);
      expect(excerptOf({ command: 'make', edits: [] }, { outcome: 'failed', output: around(KEY) })).not.toMatch(/a1B2/);
    }),
    { numRuns: 300 },
  );
});
