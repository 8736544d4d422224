import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { folderWith, found, open } from '../../support/vaults.ts';

const note = (properties, body) => `---\n${properties}\n---\n${body}\n`;
const vaultOf = (files) => open(folderWith(files));
const packed = async (vault, question, options) =>
  (await vault.context(question, options)).notes.map(({ path }) => path);

beforeEach(() => {
  vi.stubEnv('TZ', 'UTC');
  vi.setSystemTime('2026-10-14T10:00:00Z');
});
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

const PORTS = {
  'Old.md': note('created: 2025-01-10\nstatus: superseded', 'The API listens on port 8080.'),
  'New.md': note('created: 2026-04-01\nsupersedes: "[[Old]]"', 'Moved: the API listens on port 9090 behind the proxy.'),
};
const IN_JUNE = 'what port did the API listen on in June 2025';

test('a date in the question gives the note that held then, labelled with when', async () => {
  const vault = await vaultOf(PORTS);
  expect(await found(vault, IN_JUNE)).toEqual(['Old.md']);
  const { notes } = await vault.context(IN_JUNE);
  expect(notes).toMatchObject([{ path: 'Old.md', labels: ['held from 2025-01-10 until 2026-04-01'] }]);
  expect((await vault.ask(IN_JUNE)).answer).toContain('8080');
});

test('the note that held then beats a weaker match that was written then', async () => {
  const vault = await vaultOf({ ...PORTS, 'Docs.md': note('created: 2025-06-10', 'The API has new docs.') });
  expect(await found(vault, IN_JUNE)).toEqual(['Old.md', 'Docs.md']);
});

test('a note that names the date is as good as one that was written then', async () => {
  const vault = await vaultOf({
    'Plan.md': note('created: 2026-05-10', 'The Q3 roadmap has three goals.'),
    'Aside.md': note('created: 2026-08-10', 'Somebody spilt tea on the roadmap.'),
  });
  expect(await found(vault, 'Q3 roadmap')).toEqual(['Plan.md', 'Aside.md']);
});

test.each([
  ['api port', {}, ['New.md']],
  ['api port in May', {}, ['New.md']],
  ['api port since June 2025', {}, ['New.md']],
  ['api port between March and May', {}, ['New.md', 'Old.md']],
  ['what changed about the api port in June 2025', {}, ['New.md']],
  [IN_JUNE, { asOf: '2026-05' }, ['New.md']],
  [IN_JUNE, { mode: 'keyword' }, ['New.md']],
  [IN_JUNE, { off: 'time' }, ['New.md']],
  [IN_JUNE, { all: true }, ['New.md', 'Old.md']],
  ['api port', { asOf: 'last March' }, ['Old.md']],
  ['api port', { asOf: 'March', mode: 'keyword' }, ['Old.md']],
  ['api port', { asOf: 'gestern' }, ['New.md']],
  ['api port', { asOf: '1y' }, ['Old.md']],
])('"%s" with %j finds %j', async (question, options, paths) => {
  expect((await found(await vaultOf(PORTS), question, options)).sort()).toEqual(paths);
});

test('lists and searches of several vaults take a phrase too, and other text is refused', async () => {
  const vault = await vaultOf(PORTS);
  expect((await vault.list({ asOf: 'last March' })).notes).toMatchObject([{ path: 'Old.md' }]);
  expect(await found(vault, 'port', { asOf: 'Q1', with: folderWith(PORTS) })).toEqual(['Old.md', 'Old.md']);
  for (const asOf of ['soon', 'next week', 'lunch last March'])
    await expect(vault.context('port', { asOf })).rejects.toThrow('is not a date');
  await expect(vault.context('port', { asOf: '03/04/2026' })).rejects.toThrow('day or the month first');
});

test('a note written after the event stays, unless it holds only later; retired ones stay out', async () => {
  const vault = await vaultOf({
    'Told later.md': note('created: 2023-04-20', 'Ada climbed a volcano last month.'),
    'Later.md': note('valid_from: 2024-01-01', 'Ada leads the team.'),
    'Retracted.md': note('created: 2023-03-02\nstatus: retracted', 'Ada flew.'),
    'Archived.md': note('created: 2023-03-02\nstatus: archived', 'Ada swam.'),
    'Held.md': note('created: 2023-03-02\nreview: held', 'Ada ran.'),
  });
  expect(await found(vault, 'what did Ada do in March 2023')).toEqual(['Told later.md']);
  expect(await packed(vault, 'what did Ada do in March 2023')).toEqual(['Told later.md']);
});

test('a private note that held then stays private, and does not hide its successor', async () => {
  const vault = await vaultOf({ ...PORTS, 'Old.md': PORTS['Old.md'].replace('status:', 'private: true\nstatus:') });
  expect(await packed(vault, IN_JUNE)).toEqual(['New.md']);
  expect(await packed(vault, 'what happened in January 2025')).toEqual([]);
});

const DIARY = {
  'Lunch.md': note('created: 2026-10-13', 'Soup with Grace.'),
  'Roof.md': note('created: 2026-10-06', 'The roofer came.'),
  'Keys.md': note('created: 2024-02-01\nupdated: 2026-10-08T09:00:00Z', 'Spare keys hang in the shed.'),
  'Trip.md': note('created: 2026-08-20', 'A train to Ghent.'),
  'Words.md': note('created: 2024-01-01', 'What changed last week? What happened yesterday? See the Q3 plan.'),
  'templates/Day.md': note('created: 2026-10-13', 'A template.'),
};

test.each([
  ['what changed last week', ['Lunch.md', 'Keys.md', 'Roof.md']],
  ['what happened yesterday', ['Lunch.md']],
  ['Was ist gestern passiert?', ['Lunch.md']],
  ['notes since August', ['Lunch.md', 'Keys.md', 'Roof.md', 'Trip.md']],
  ['Q3', ['Trip.md', 'Words.md']],
  ['what happened today', []],
])('"%s" lists that time\'s notes', async (question, paths) => {
  const vault = await vaultOf(DIARY);
  const { hits, suggestion } = await vault.search(question);
  expect([hits.map(({ path }) => path), suggestion]).toEqual([paths, undefined]);
  expect(await packed(vault, question)).toEqual(paths);
  expect((await vault.ask(question)).citations.map(({ path }) => path)).toEqual(paths);
});

test('such a list obeys filters, and the words can still be searched for', async () => {
  const vault = await vaultOf({ ...DIARY, 'Yesterday.md': note('created: 2020-01-01', 'A song.') });
  expect(await found(vault, 'last week -soup', { limit: 1 })).toEqual(['Keys.md']);
  expect(await found(vault, 'last week', { path: 'R*' })).toEqual(['Roof.md']);
  expect(await found(vault, 'yesterday')).toEqual(['Yesterday.md', 'Lunch.md']);
  expect(await found(vault, '"last week"')).toEqual(['Words.md']);
  expect(await found(vault, 'what changed last week', { mode: 'keyword' })).toEqual(['Words.md']);
});

test.each([
  ['UTC', ['Evening.md', 'Clock.md', 'Day.md', 'Midnight.md']],
  ['America/Los_Angeles', ['Clock.md', 'Night.md', 'Evening.md', 'Day.md']],
  ['Asia/Tokyo', ['Clock.md', 'Midnight.md', 'Day.md']],
])('in %s, a date without a zone keeps its day, and a moment has the local one', async (zone, paths) => {
  vi.stubEnv('TZ', zone);
  const vault = await vaultOf({
    'Day.md': note('created: 2026-10-13', 'a'),
    'Clock.md': note('created: 2026-10-13 22:30', 'b'),
    'Midnight.md': note('created: 2026-10-13T00:00:00Z', 'c'),
    'Evening.md': note('created: 2026-10-13T23:00:00Z', 'd'),
    'Night.md': note('created: 2026-10-14T04:00:00+02:00', 'e'),
  });
  expect(await found(vault, 'what happened yesterday')).toEqual(paths);
});

test('as-of reads a date in UTC, and a phrase in the local zone', async () => {
  vi.stubEnv('TZ', 'America/Los_Angeles');
  const vault = await vaultOf({
    'Late.md': note('created: 2026-10-14T02:00:00Z', 'port'),
    'Next day.md': note('created: 2026-10-14', 'port'),
  });
  expect(await found(vault, 'port', { asOf: '2026-10-13' })).toEqual([]);
  expect(await found(vault, 'port', { asOf: 'yesterday' })).toEqual(['Late.md']);
});
