import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { HANDLERS } from '../../../cli/hooks/events.ts';
import { callerFor, runTool, toolsFor } from '../../../lib/api/tools/table.ts';
import { storeOf } from '../../../lib/api/vault.ts';
import { creditOf } from '../../../lib/recall/usage/judgements.ts';
import { drawsOn } from '../../../lib/recall/usage/used.ts';
import { DAY } from '../../../lib/store/note/dates.ts';
import { readEvents } from '../../../lib/store/write/events.ts';
import { NOTES } from '../../support/agents.ts';
import { modelWith } from '../../support/model-server.ts';
import { everythingIn, KEY, transcript } from '../../support/traces.ts';
import { folderWith, git, open, vaultWith } from '../../support/vaults.ts';

const learnedFor = async (vault, query) => (await vault.search(query, { explain: true })).hits[0].explain.learned ?? 0;
const eventsOf = (vault, kind) => readEvents(storeOf(vault), kind);

function goForward(days) {
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + days * DAY });
  onTestFinished(() => vi.useRealTimers());
}

test('a note that an answer used earns weak credit once, in the commit of its conversation', async () => {
  const vault = await vaultWith(NOTES);
  const file = join(folderWith(), 's1.jsonl');
  const hook = (event, more) => HANDLERS[event](storeOf(vault), { conversation: 's1', ...more }, 'claude-code');
  const commits = () => Number(git(vault.path, 'rev-list', '--count', 'HEAD'));
  const before = commits();
  for (const [prompt, answer] of [
    ['why postgres over mysql', 'You chose it for its transactional migrations.'],
    ['how do I feed the sourdough starter', 'I cannot say how to feed a sourdough starter.'],
  ]) {
    expect(await hook('prompt', { prompt })).toContain('[1]');
    appendFileSync(file, transcript('s1', ['user', prompt], ['assistant', answer]));
    for (const event of ['stop', 'stop', 'pre-compact']) await hook(event, { transcript: file });
  }
  expect([commits() - before, git(vault.path, 'status', '--porcelain')]).toEqual([2, '']);
  expect(eventsOf(vault, 'used').map(({ notes }) => notes)).toEqual([['Database.md']]);
  expect(eventsOf(vault, 'feedback')).toEqual([]);
  expect((await vault.status()).packs).toMatchObject({ given: 2, helped: 1 });
  expect(await learnedFor(vault, 'why postgres')).toBeGreaterThan(0);

  const [{ path }] = (await vault.session.list()).sessions;
  expect((await vault.feedback(path, 'failed')).paths).toEqual(['Database.md', path]);
  await vault.show('Database', { at: 'HEAD' });
  expect(await learnedFor(vault, 'why postgres')).toBeLessThan(0);
});

const PASSAGE = 'The staging database listens on port 5433, behind pgbouncer, and is wiped on Sundays by a cron job.';
const ASIDE = Array.from({ length: 80 }, (_, at) => `topic${at}`).join(' ');
test.each([
  ['It listens on 5433.', true],
  [`${ASIDE}\n\nConnect through pgbouncer on 5433.`, true],
  ['I do not know which port the staging database has.', false],
  ['Mail, builds, logs, backups and old branches get wiped on Sundays.', false],
  ['Sundays are quiet, so ask then.', false],
  [`It listens somewhere, and is wiped. ${ASIDE}`, false],
])('answer %# draws on the passage or not', (answer, isUsed) => {
  expect(drawsOn(answer, PASSAGE, 'which port has the staging database')).toBe(isUsed);
});

test('no number of uses outweighs one verdict against a note', () => {
  const uses = Array.from({ length: 100 }, (_, at) => ({ verdict: 'used', conversation: `c${at}` }));
  expect(creditOf([...uses, { verdict: 'not-useful' }])).toBeLessThan(0);
});

test('what ask cites earns credit from the next day, once for a question, and nothing is written in the vault', async () => {
  await modelWith(['For its migrations [1].', 'For its migrations [1].']);
  const vault = await open(folderWith(NOTES));
  const before = everythingIn(vault.path);
  await vault.ask('why postgres');
  expect(await learnedFor(vault, 'why postgres')).toBe(0);
  goForward(1);
  const once = await learnedFor(vault, 'why postgres');
  expect(once).toBeGreaterThan(0);
  await vault.ask('why postgres');
  goForward(1);
  expect(await learnedFor(vault, 'why postgres')).toBeCloseTo(once, 1);
  expect((await vault.status()).packs).toMatchObject({ given: 2, helped: 2 });
  expect(everythingIn(vault.path)).toBe(before);
});

test.each([
  ['success', 1],
  ['partial', 1],
  ['failure', -1],
  [undefined, 0],
])('the outcome %s moves the notes of a pack, once', async (outcome, sign) => {
  const vault = await open(folderWith(NOTES));
  const trace = { intent: 'Explain why Postgres', notes: [(await vault.context('why postgres')).id], outcome };
  await vault.session.record(trace);
  await vault.session.record(trace);
  expect([...eventsOf(vault, 'feedback'), ...eventsOf(vault, 'used')]).toHaveLength(Math.abs(sign));
  const { hits } = await vault.search('why postgres', { explain: true, type: 'note' });
  expect(Math.sign(hits[0].explain.learned ?? 0)).toBe(sign);
});

test('a remark loses its secrets, and only the owner reads it', async () => {
  const vault = await open(folderWith(NOTES));
  const tool = toolsFor({}).find(({ name }) => name === 'feedback');
  const remark = `We left\nfor SQLite, with ${KEY}<private>4711</private>`;
  await runTool(tool, callerFor(storeOf(vault), 'bot'), { target: 'Database', verdict: 'wrong', remark });
  const remarks = [
    { actor: 'bot', verdict: 'wrong', text: expect.stringMatching(/^We left for SQLite, with \[RED.*\]$/) },
  ];
  expect(await vault.show('Database')).toMatchObject({ remarks });
  expect(await vault.review.show('Database')).toMatchObject({ remarks });
  expect(everythingIn(vault.path)).not.toMatch(/ghp_|4711/);
  expect(await vault.show('Database', { as: 'agent' })).not.toHaveProperty('remarks');
  await expect(vault.feedback('Database', 'useful', { remark: 'x'.repeat(501) })).rejects.toThrow('500 is the most');
});

test('status sets packs against their notes, and tidy names a note that is given in vain, for 30 days', async () => {
  const handbook = `# Backups\n\nRestic runs nightly.\n\n# Other\n\n${'Something else entirely. '.repeat(400)}`;
  const vault = await open(folderWith({ ...NOTES, 'Handbook.md': handbook }));
  let tokens = 0;
  for (const query of ['restic', 'why postgres'].flatMap((one) => [one, one, one]))
    tokens += (await vault.context(query)).tokens;
  await vault.context('zeppelins');
  await vault.feedback('Database', 'useful');
  const wholeTokens = Math.ceil((3 * (handbook.length + NOTES['Database.md'].length)) / 4);
  expect((await vault.status()).packs).toEqual({ given: 6, helped: 1, tokens, wholeTokens });
  expect((await vault.tidy()).unhelpful).toEqual([{ path: 'Handbook.md', given: 3, helped: 0 }]);
  await vault.edit('Handbook.md', { set: { private: true } });
  expect((await (await open(vault.path, { agent: true })).status()).packs.given).toBe(3);
  goForward(31);
  expect([(await vault.status()).packs.given, (await vault.tidy()).unhelpful]).toEqual([0, []]);
});
