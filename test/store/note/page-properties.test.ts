import { expect, test } from 'vitest';
import { parseNote } from '../../../lib/store/note/note.ts';
import { folderWith, read, vaultWith } from '../../support/vaults.ts';

const summaryOf = (text) => parseNote('hedge.md', text).summary;

test.each([
  ['title:: Hedge care\nalias:: Hedging\n\n# Other', { title: 'Hedge care', aliases: ['Hedging'] }],
  ['- Title:: "A, b"\n  tags:: x\n- tags:: y', { title: 'A, b', tags: ['x'] }],
  ['tags:: motor, steering wheel，[[a, b]] #c #[[d e]]', { tags: ['motor', 'steering wheel', 'a, b', 'c', 'd e'] }],
  ['alias:: [[One]], Two\nempty::\ntype:: Fact', { aliases: ['One', 'Two'], type: 'fact' }],
  ['title::\u00a0A', { title: 'A' }],
  ['created_at:: 1609233078964', { created: 1609233078964 }],
  ['---\ntitle: Own\ntags: [a]\n---\ntitle:: Other\ntags:: b', { title: 'Own', tags: ['a', 'b'] }],
  ['title:: A %%b%% c\ntags:: d, <private>e, f</private>', { title: 'A c', tags: ['d'] }],
  ['title:: A\nprivate:: true', { private: true }],
  ['title:: A\npublic:: false', { unpublished: 'public:: false' }],
  ['title:: The <private>hedge</private>', { private: true }],
])('reads %j', (text, summary) => expect(summaryOf(text)).toMatchObject(summary));

test.each(['Text\ntitle:: A', 'a:: b\n\ntitle:: A', '- Text\n  title:: A', 'title::A', '```\ntitle:: A\n```'])(
  '%j has no title of its own',
  (text) => expect(summaryOf(text).title).toBe('hedge'),
);

test('text in a body cannot set what Sheaf acts on', () => {
  const text = 'id:: 1\nproject:: a\nstatus:: archived\npinned:: true\nauthor:: user\nimportance:: 1';
  expect(summaryOf(text)).toEqual(summaryOf(''));
});

const HEDGE =
  'title:: Hedge care\ntags:: garden, [[Takeover]]\nalias:: Hedging\nseason:: summer\n\n- Trim the hedge.\n';
const GRAPH = { 'hedge.md': HEDGE, 'index.md': '- See [[Hedging]]\n', 'Takeover.md': 'private:: true\n' };

test('page properties name, link and filter a note, and stay as they are written', async () => {
  const vault = await vaultWith(GRAPH);
  expect((await vault.links('index')).outgoing).toMatchObject([{ path: 'hedge.md' }]);
  expect((await vault.list({ tag: 'garden', where: { season: 'summer' } })).notes).toMatchObject([
    { title: 'Hedge care' },
  ]);
  const [hit] = (await vault.search('trim')).hits;
  expect(hit.snippet).not.toContain('title::');
  await vault.edit('Hedge care', { append: '- Water it.' });
  expect(read(vault.path, 'hedge.md')).toBe(`${HEDGE}- Water it.\n`);
});

test('a tag that links to a hidden page does not name it', async () => {
  const vault = await vaultWith(GRAPH, { agent: true });
  expect((await vault.list({ path: 'hedge.md' })).notes).toMatchObject([{ tags: ['garden'] }]);
  const out = folderWith();
  await (await vaultWith(GRAPH)).build({ out, site: true });
  expect(read(out, 'hedge.html')).toContain('Hedge care');
  expect(read(out, 'hedge.html')).not.toMatch(/takeover|title::/i);
});
