import { appendFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { checkHistories } from '../../../lib/agents/conversations/check-histories.ts';
import { Store } from '../../../lib/store/store.ts';
import { sheaf } from '../../support/cli.ts';
import { fileWith, fixture, lines } from '../../support/transcripts.ts';
import { folderWith, open, writeFiles } from '../../support/vaults.ts';

let home = '';
beforeEach(() => {
  home = folderWith();
  Object.assign(process.env, { HOME: home, USERPROFILE: home });
});

const CODEX = '.codex/sessions/rollout.jsonl';
const said = (sessionId, type, content) => ({ type, sessionId, message: { content } });

async function examine(vault) {
  const { histories, found } = await checkHistories(new Store(vault.path, { watch: false }));
  return { histories, messages: found.map(({ message }) => message) };
}

test('a history is stale until it is imported, and again when it grows', async () => {
  writeFiles(home, {
    [CODEX]: fixture('recorded/codex.jsonl'),
    '.gemini/tmp/shop/chats/session-1.jsonl': fixture('recorded/gemini.jsonl'),
    '.gemini/tmp/shop/logs/session-1.jsonl': lines({ level: 'info' }),
    '.claude/projects/shop/a.jsonl': lines({ type: 'file-history-snapshot' }),
  });
  const vault = await open(folderWith());
  const states = async () => (await examine(vault)).histories.map(({ agent, state }) => `${agent} ${state}`);
  expect(await states()).toEqual(['gemini stale', 'codex stale', 'claude-code stale']);
  await vault.session.import();
  appendFileSync(join(home, CODEX), lines({ type: 'turn_context', payload: {} }));
  expect(await states()).toEqual(['gemini fresh', 'codex stale', 'claude-code fresh']);
  expect((await examine(vault)).messages).toEqual([]);
  expect((await sheaf(['doctor', '--vault', vault.path])).stdout).toContain(
    'stale: The history of codex has 1 transcript. sheaf session import will read 1.',
  );
});

test('unknown records are named before an import and after it, until the notice is cleared', async () => {
  const novel = { type: 'event_msg', payload: { type: 'item_completed', item: { type: 'Teleport' } } };
  writeFiles(home, { [CODEX]: fixture('recorded/codex.jsonl') + lines(novel) });
  const vault = await open(folderWith());
  const named = [expect.stringMatching(/rollout\.jsonl: .*does not know.*"Teleport"/)];
  expect((await examine(vault)).messages).toEqual(named);
  await vault.session.import();
  appendFileSync(join(home, CODEX), lines({ type: 'turn_context', payload: {} }));
  await vault.session.import();
  expect(await examine(vault)).toMatchObject({ histories: [{ state: 'fresh' }], messages: named });
  await vault.doctor({ fix: true });
  expect((await examine(vault)).messages).toEqual([]);
});

test.each([
  ['yields nothing', lines(said('s', 'assistant', 'An answer to no request'))],
  ['not a transcript in a known format', lines({ speaker: 'me' })],
  ['no message.content', lines({ type: 'user', sessionId: 's', message: { parts: [] } })],
])('a history is unreadable when a transcript says: %s', async (cause, transcript) => {
  writeFiles(home, { '.claude/projects/shop/s.jsonl': transcript });
  const vault = await open(folderWith());
  const expected = { histories: [{ state: 'unreadable' }], messages: [expect.stringContaining(cause)] };
  expect(await examine(vault)).toMatchObject(expected);
  await vault.session.import();
  expect(await examine(vault)).toMatchObject(expected);
});

test('only the newest transcripts are opened, and an import tells of the others, wherever they are', async () => {
  const asked = (at) => [`.claude/projects/shop/${at}.jsonl`, lines(said(`s${at}`, 'user', 'Hello'))];
  writeFiles(home, Object.fromEntries([0, 1, 2, 3, 4, 5].map(asked)));
  const oldest = join(home, asked(0)[0]);
  appendFileSync(oldest, lines({ type: 'hologram' }));
  utimesSync(oldest, 1, 1);
  const vault = await open(folderWith());
  expect(await examine(vault)).toMatchObject({ histories: [{ transcripts: 6, waiting: 6 }], messages: [] });
  await vault.session.import({ path: oldest });
  await vault.session.import({ path: fileWith(fixture('reported/gemini-shell.jsonl') + lines({ $fold: 1 })) });
  expect((await examine(vault)).messages).toEqual([
    expect.stringContaining('hologram'),
    expect.stringContaining('$fold'),
  ]);
});
