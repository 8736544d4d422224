import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { sheaf } from '../support/cli.ts';
import { published } from '../support/published.ts';
import { folderWith, found, open, vaultWith, writeFiles } from '../support/vaults.ts';

const note = (properties, body) => `---\n${properties}\n---\n${body}`;
const daysAgo = (days) => new Date(Date.now() - days * 86_400_000).toISOString();
const vaultOf = (files) => open(folderWith(files));

test.each([
  ['synonyms', 'k8s', { 'a.md': 'nothing', 'z.md': 'We run Kubernetes.' }],
  ['synonyms', 'pull request', { 'a.md': 'nothing', 'z.md': 'Open a PR first.' }],
  ['synonyms', 'ledger', { 'sheaf.yaml': 'synonyms:\n  - [ledger, books]', 'z.md': 'Close the books.' }],
  ['synonyms', 'ledger', { 'sheaf.yaml': 'synonyms:\n  books: ledger', 'z.md': 'Close the books.' }],
  ['proximity', 'row locks', { 'a.md': 'locks one two three row', 'z.md': 'one two row locks three' }],
  ['graph', 'cache', { 'a.md': 'cache', 'z.md': 'cache', 'm.md': 'cache and much else [[z]] to read about here' }],
  [
    'time',
    'outage in March 2023',
    { 'a.md': note('created: 2023-07-04', 'outage outage'), 'z.md': note('created: 2023-03-09', 'outage') },
  ],
  [
    'time',
    'outage last week',
    {
      'a.md': note(`created: ${daysAgo(60)}`, 'outage outage'),
      'z.md': note(`created: ${daysAgo(7)}`, 'an outage here'),
    },
  ],
  [
    'time',
    'yesterday',
    { 'a.md': note(`created: ${daysAgo(60)}`, 'one'), 'z.md': note(`created: ${daysAgo(1)}`, 'two') },
  ],
  [
    'time',
    'latest outage',
    { 'a.md': note('created: 2019-01-01', 'outage outage'), 'z.md': note('created: 2020-01-01', 'an outage') },
  ],
  [
    'intent',
    'how to release',
    { 'a.md': note('type: fact', 'release'), 'z.md': note('type: procedure', 'release it') },
  ],
  ['intent', 'who knows billing', { 'a.md': note('type: fact', 'billing'), 'z.md': note('type: entity', 'billing') }],
  ['memory', 'port', { 'a.md': note('importance: 0.2', 'port'), 'z.md': note('importance: 0.9', 'port') }],
  ['memory', 'port', { 'a.md': note('confidence: 0.3', 'port'), 'z.md': 'port' }],
  ['memory', 'port', { 'a.md': note('created: 2019-01-01', 'port'), 'z.md': note(`created: ${daysAgo(1)}`, 'port') }],
  [
    'memory',
    'port',
    { 'a.md': note(`created: ${daysAgo(90)}`, 'port'), 'z.md': note('created: 2019-01-01\npinned: true', 'port') },
  ],
])('%s puts the right note first for "%s", and its share adds up', async (signal, query, files) => {
  const vault = await vaultOf(files);
  const { hits } = await vault.search(query, { explain: true });
  expect(hits[0]?.path).toBe('z.md');
  expect((await found(vault, query, { off: signal }))[0]).not.toBe('z.md');
  for (const { score, explain } of hits)
    expect(Object.values(explain).reduce((sum, share) => sum + share)).toBeCloseTo(score, 10);
  expect((await vault.search(query, { explain: true })).hits).toEqual(hits);
});

test('an old note that clearly answers beats a fresh and important one that does not', async () => {
  const vault = await vaultOf({
    'old.md': note('created: 2015-01-01\nimportance: 0.1', 'Rotate the signing certificate with the vault tool.'),
    'new.md': note(`created: ${daysAgo(0)}\nimportance: 1`, 'The certificate looks nice on the wall.'),
  });
  expect((await found(vault, 'rotate signing certificate'))[0]).toBe('old.md');
});

test('a note is found by what links call it, but not by what a private note calls it', async () => {
  const folder = folderWith({
    'Runbook.md': 'Steps.',
    'a.md': 'See the [[Runbook|fire drill]].',
    'b.md': note('private: true', '[[Runbook|layoffs]]'),
  });
  expect(await found(await open(folder), 'fire drill')).toContain('Runbook.md');
  expect(await found(await open(folder), 'fire drill -steps')).toEqual(['a.md']);
  expect(await found(await open(folder, { agent: true }), 'layoffs')).toEqual([]);
});

const OTHER_DECISIONS = Object.fromEntries(
  ['Bob', 'Cy', 'Dee'].map((name) => [`${name} decided.md`, `${name} decided. We decide often.`]),
);

test.each([
  [
    'links',
    {
      'Payments.md': note('owner: "[[Ada Lovelace]]"', 'Takes cards.'),
      'Ada Lovelace.md': 'An engineer.',
      'z.md': note('by: "[[Ada Lovelace]]"', 'Decided to retry refunds.'),
    },
  ],
  [
    'a part of a name',
    { 'Team.md': 'The owner of payments is Ada Lovelace.', 'z.md': 'Ada decided to retry refunds.' },
  ],
])('a question finds a note two hops away through %s', async (_, files) => {
  const vault = await vaultOf({ ...OTHER_DECISIONS, ...files });
  const bestDecision = async (off) =>
    (await found(vault, 'what did the payments owner decide', { off })).find((path) => /^z|decided/.test(path));
  expect(await bestDecision([])).toBe('z.md');
  expect(await bestDecision(['entities'])).not.toBe('z.md');
});

test('feedback counts for similar questions, fades, and "wrong" queues the note', async () => {
  const vault = await vaultWith({ 'a.md': 'deploy rollback cache', 'z.md': 'deploy rollback cache too' });
  const share = async (query) =>
    (await vault.search(query, { explain: true })).hits.find((hit) => hit.path === 'z.md').explain.learned ?? 0;
  await vault.feedback('z', 'useful', { query: 'deploy rollback' });
  expect(await found(vault, 'how to rollback a deploy')).toEqual(['z.md', 'a.md']);
  expect(await found(vault, 'cache')).toEqual(['a.md', 'z.md']);
  const fresh = await share('deploy rollback');
  vi.setSystemTime(Date.now() + 365 * 86_400_000);
  onTestFinished(() => vi.useRealTimers());
  expect(await share('deploy rollback')).toBeLessThan(fresh / 5);
  vi.useRealTimers();
  const pack = await vault.context('cache');
  expect((await vault.feedback(pack.id, 'wrong')).paths).toEqual(pack.notes.map(({ path }) => path));
  expect((await vault.review.list()).notes).toMatchObject([{ path: pack.notes[0].path, reason: 'flagged' }]);
});

test('boost, suppress and diversity reorder', async () => {
  const vault = await vaultOf({
    'a.md': 'cache cache red green blue',
    'b.md': 'cache cache red green blue',
    'c.md': 'cache with other words #ops',
  });
  expect(await found(vault, 'cache')).toEqual(['a.md', 'b.md', 'c.md']);
  expect(await found(vault, 'cache', { diverse: true })).toEqual(['a.md', 'c.md', 'b.md']);
  expect((await found(vault, 'cache', { boost: 'ops' }))[0]).toBe('c.md');
  expect((await found(vault, 'cache', { suppress: 'red green' }))[0]).toBe('c.md');
});

test('topic and latent dimensions favour the vocabulary of the question, and a new note folds in', async () => {
  const words = (topic, seed) => [1, 2, 3, 5, 7, 11].map((step) => `t${topic}w${(seed * step + step) % 13}`).join(' ');
  const files = Object.fromEntries(Array.from({ length: 520 }, (_, n) => [`${n}.md`, words(n % 40, n)]));
  const vault = await vaultOf(files);
  const query = 't1w1 t1w2 t1w3 t1w4 rare';
  expect((await vault.search(query, { explain: true })).hits[0].explain.latent).toBeUndefined();
  expect([(await vault.index()).latent, (await vault.index()).latent]).toEqual(['fitted', 'current']);
  writeFiles(vault.path, { 'on.md': 'rare t1w7 t1w8 t1w9', 'off.md': 'rare t2w7 t2w8 t2w9' });
  const { hits } = await vault.search(query, { explain: true, limit: 40 });
  const [on, off] = ['on.md', 'off.md'].map((path) => hits.find((hit) => hit.path === path).explain);
  for (const signal of ['topic', 'latent']) expect(on[signal]).toBeGreaterThan(2 * (off[signal] ?? 0));
});

test('other vaults and built indexes are searched with comparable scores and weights', async () => {
  const files = { 'a.md': 'cache warmup', 'b.md': 'other words' };
  const [vault, other, { out }] = [await vaultOf(files), folderWith(files), await published(files)];
  const { hits } = await vault.search('cache', { with: [`${other}=2`, out] });
  expect(hits.map((hit) => [hit.vault, hit.score / hits[1].score, hit.snippet])).toEqual([
    [other, 2, 'cache warmup'],
    [undefined, 1, 'cache warmup'],
    [out, 1, 'cache warmup'],
  ]);
});

test('graph shows neighbours, paths, hubs, orphans, entities and facts', async () => {
  const vault = await vaultOf({
    'Shop.md': note(
      'depends_on: "[[Auth]]"',
      'Ada Lovelace owns the shop. Later, Ada chose Postgres because of locks.',
    ),
    'Auth.md': '[[Keys]]',
    'Keys.md': '',
    'Alone "x".md': '',
  });
  const paths = async (options) => (await vault.graph(options)).nodes.map(({ path }) => path);
  expect(await paths({ note: 'Shop' })).toEqual(['Shop.md', 'Auth.md']);
  expect(await paths({ note: 'Keys', depth: 2 })).toEqual(['Keys.md', 'Auth.md', 'Shop.md']);
  expect(await paths({ note: 'Shop', to: 'Keys' })).toEqual(['Shop.md', 'Auth.md', 'Keys.md']);
  expect((await paths({ view: 'hubs' }))[0]).toBe('Auth.md');
  expect(await paths({ view: 'orphans' })).toEqual(['Alone "x".md']);
  expect((await vault.graph({ view: 'entities', note: 'Ada' })).entities).toEqual([
    { name: 'Ada Lovelace', notes: ['Shop.md'] },
  ]);
  expect(
    (await vault.graph({ view: 'facts' })).facts.map(
      ({ subject, relation, object }) => `${subject}|${relation}|${object}`,
    ),
  ).toEqual(['Shop|depends on|Auth', 'Ada Lovelace|owns|Shop']);
  const { stdout } = await sheaf(['graph', 'all', '--mermaid', '--vault', vault.path]);
  expect(stdout).toContain('n0["Alone #34;x#34;"]');
  expect(stdout).toContain('n3 -->|"depends_on"| n1');
});

test('eval scores own questions and a BEIR folder, and compares two settings', async () => {
  const vault = await vaultOf({ 'a.md': 'kubernetes', 'b.md': 'cache cache', 'c.md': 'a cache here' });
  const folder = folderWith({
    'questions.yaml': '\ufeff- query: k8s\r\n  notes: [a]\r\n- query: cache\r\n  notes: c.md\r\n',
    'corpus.jsonl': '{"_id":"1","title":"","text":"alpha"}\n{"_id":"2","title":"Beta","text":"other"}\n',
    'queries.jsonl': '{"_id":"q","text":"beta"}\n',
    'qrels/test.tsv': 'query-id\tcorpus-id\tscore\nq\t2\t1\n',
  });
  expect(await vault.eval(join(folder, 'questions.yaml'), { against: { off: 'synonyms' } })).toMatchObject({
    questions: 2,
    ndcg: expect.closeTo((1 + 1 / Math.log2(3)) / 2),
    recall: 1,
    mrr: 0.75,
    against: { mrr: 0.25, better: 0, worse: 1 },
  });
  expect((await sheaf(['eval', folder, '--json'])).json).toMatchObject({ questions: 1, ndcg: 1 });
});
