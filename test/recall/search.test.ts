import fc from 'fast-check';
import { expect, test } from 'vitest';
import { folderWith, found, open, vaultWith } from '../support/vaults.ts';

const vaultOf = (files) => open(folderWith(files));

test.each([
  ['DEC-0054', 'dec 0054', '0054'],
  ['--error-on-warnings', 'error on warnings', 'warnings'],
  ['C++', 'c', 'c'],
  ['v2.3.1', 'v2 3 1', '2.3.1'],
  ['getUserById', 'get user by id', 'user'],
  ['user_id', 'user id', 'user'],
])('%s is found as typed and by its parts, and the exact form ranks first', async (form, loose, part) => {
  const vault = await vaultOf({
    'exact.md': `Some longer text that mentions ${form} once, among other matters.`,
    'loose.md': `${loose}, and again ${loose}.`,
    'other.md': 'Nothing to see.',
  });
  expect(await found(vault, form)).toEqual(['exact.md', 'loose.md']);
  expect(await found(vault, part)).toContain('exact.md');
});

test.each([
  ['数据库', '我们选择了这个数据库来存储订单'],
  ['订单', '我们选择了这个数据库来存储订单'],
  ['猫', '我家的小猫很可爱'],
  ['検索', 'ノートを検索するにはこのキーを押します'],
  ['ﾉｰﾄ', 'ノートを検索するにはこのキーを押します'],
  ['검색', '노트를 검색하려면 여기를 누르세요'],
  ['заметки', 'Создайте новую заметку'],
  ['كتاب', 'قرأت الكِتَاب أمس'],
  ['cafe', 'Meet at the Café'],
  ['strasse', 'Die Straße ist lang'],
  ['ecole', "près de l'école"],
  ['deploying', 'We deployed on Friday'],
  ['constructor', 'the constructor runs first'],
  ['__proto__', 'never assign to __proto__ here'],
  ['🐘', 'Postgres is the 🐘 one'],
  ['to be or not to be', 'To be, or not to be'],
  ['postgres xylophone', 'We use Postgres'],
])('"%s" finds "%s"', async (query, text) => {
  const { hits } = await (await vaultOf({ 'a.md': text, 'b.md': 'Unrelated words.' })).search(query);
  expect(hits.map((hit) => hit.path)).toEqual(['a.md']);
  expect(hits[0].highlights.length).toBeGreaterThan(0);
});

test.each([
  ['"row locks"', ['a.md']],
  ['"locks row"', []],
  ['“the JavaScript engine”', ['c.md']],
  ['locks -mysql', ['a.md']],
  ['locks -"row locks"', ['b.md']],
  ['locks -mys*', ['a.md']],
  ['postg*', ['a.md']],
  ['configura*', ['c.md']],
  ['-mysql', []],
])('operators: %s', async (query, paths) => {
  const vault = await vaultOf({
    'a.md': 'Postgres has row locks.',
    'b.md': 'MySQL locks each row.',
    'c.md': 'Configuration of the javascript engine.',
  });
  expect(await found(vault, query)).toEqual(paths);
});

test('no query throws', async () => {
  const vault = await vaultOf({ 'a.md': 'near or not: the (quick) "fox"?' });
  const syntax = fc.constantFrom(
    '"',
    '*',
    '(',
    ')',
    '?',
    ':',
    '-',
    ' ',
    'NEAR',
    'OR',
    'the',
    'fox',
    '\0',
    '\\',
    '\ud800',
  );
  const queries = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: syntax }));
  await fc.assert(
    fc.asyncProperty(queries, async (query) => Array.isArray((await vault.search(query)).hits)),
    { numRuns: 400 },
  );
  expect(await found(vault, `${Array.from({ length: 5000 }, (_, n) => `w${n}`).join(' ')} fox`)).toEqual(['a.md']);
});

test('a hit shows the best passage with its heading, line and highlights', async () => {
  const text =
    '---\ntitle: Runbook\n---\n## Deploy\nPush the tag.\n\n## Rollback\nStay calm.\nRevert the **failed** migration.\n';
  const [hit] = (await (await vaultOf({ 'a.md': text })).search('revert a migration', { explain: true })).hits;
  expect(hit).toMatchObject({
    title: 'Runbook',
    heading: 'Rollback',
    line: 9,
    snippet: 'Stay calm. Revert the failed migration.',
  });
  expect(hit.highlights.map(([start, end]) => hit.snippet.slice(start, end))).toEqual(['Revert', 'migration']);
  expect(Object.values(hit.explain).reduce((sum, share) => sum + share)).toBeCloseTo(hit.score);
});

test('title, aliases, headings, tags, path and properties are searched, and a title beats a mention', async () => {
  const vault = await vaultOf({
    'zebra/a.md': '---\ntitle: Otter\naliases: [Lynx]\ntags: [heron]\nowner: Badger\n---\n## Marmot\ntext',
    'b.md': 'An otter, another otter.',
  });
  for (const word of ['otter', 'lynx', 'heron', 'marmot', 'zebra', 'badger'])
    expect((await found(vault, word))[0]).toBe('zebra/a.md');
});

test('comments and private spans are neither found nor shown', async () => {
  const vault = await vaultOf({ 'a.md': 'Open %%alpha%% words <private>beta</private> here <!-- gamma -->.' });
  expect(await found(vault, 'alpha beta gamma')).toEqual([]);
  expect((await vault.search('words')).hits[0].snippet).toBe('Open words here .');
});

test('filters apply before the limit', async () => {
  const strong = Array.from({ length: 500 }, (_, n) => [`strong/${n}.md`, 'cache cache cache']);
  const weak = Array.from({ length: 5 }, (_, n) => [`weak/${n}.md`, 'one cache among many other words #rare']);
  const vault = await vaultOf(Object.fromEntries([...strong, ...weak]));
  expect(await found(vault, 'cache', { tag: 'rare' })).toEqual(weak.map(([path]) => path));
});

test.each([
  [{}, 'a b d'],
  [{ all: true }, 'a b c d'],
  [{ type: 'Decision' }, 'a'],
  [{ tag: 'db' }, 'a'],
  [{ tag: ['db/sql', 'missing'] }, ''],
  [{ project: 'shop' }, 'b'],
  [{ path: 'projects' }, 'b'],
  [{ path: '**/b.md' }, 'b'],
  [{ status: 'archived' }, 'c'],
  [{ status: 'deprecated' }, 'd'],
  [{ since: '2024-03', until: '2024-03' }, 'a'],
  [{ until: '2023-12-31' }, 'b'],
  [{ where: { owner: 'ada' } }, 'a'],
  [{ where: { owner: '*' } }, 'a'],
])('filter %j', async (filter, expected) => {
  const vault = await vaultOf({
    'a.md': '---\ntype: decision\ntags: [db/sql]\ncreated: 31 March 2024\nowner: "[[Ada]]"\n---\nword',
    'projects/shop/b.md': '---\ncreated: 2023-12-31T23:00:00Z\n---\nword',
    'c.md': '---\nstatus: archived\n---\nword',
    'd.md': '---\nstatus: [deprecated]\n---\nword',
    'e.md': '---\nreview: held\n---\nword',
  });
  const names = (paths) =>
    paths
      .map((path) => path.at(-4))
      .sort()
      .join(' ');
  expect(names(await found(vault, 'word', filter))).toBe(expected);
  expect(names((await vault.list(filter)).notes.map((note) => note.path))).toBe(expected);
});

test.each([
  ['kuberentes cluster', 'kubernetes cluster'],
  ['deploymnet', 'deployment'],
  ['cluster', undefined],
  ['qqqqqq', undefined],
])('the spelling of "%s" is %s', async (query, suggestion) => {
  const vault = await vaultOf({ 'a.md': 'Our Kubernetes cluster and its deployment.' });
  expect((await vault.search(query)).suggestion).toBe(suggestion);
});

test('a hit on a property shows that property, without its private part', async () => {
  const properties = 'author: "[[Ada Lovelace]] <private>owes rent</private>"\nyear: 1843';
  const vault = await vaultWith({ 'Engine.md': `---\n${properties}\n---\n## Notes\n\nOn punched cards.\n` });
  const { hits } = await vault.search('lovelace');
  expect(hits).toMatchObject([{ snippet: 'author: Ada Lovelace', highlights: [[12, 20]], heading: '', line: 1 }]);
});

test('a word that the vault merely lacks is not respelt as a distant one', async () => {
  const vault = await vaultWith({ 'Queue.md': 'Jobs and locks.\n' });
  expect((await vault.search('who handles jobs')).suggestion).toBeUndefined();
});
