import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createApp } from '../../cli/http/app.ts';
import { parseNote } from '../../lib/store/note/note.ts';
import { Store } from '../../lib/store/store.ts';
import { issueToken } from '../../lib/store/tokens.ts';
import { sheaf } from '../support/cli.ts';
import { folderWith, git, open, read, vaultWith, writeFiles } from '../support/vaults.ts';

const SECRET = { 'h/Walrus.md': '---\nprivate: true\n---\nThe launch is in May.\n' };
const agentIn = (vault) => open(vault.path, { agent: true, actor: 'bot' });
const settings = (publish) => ({ 'sheaf.yaml': `format: 1\npublish: ${JSON.stringify(publish)}\n` });

function asToken(store, role) {
  const app = createApp(store, { token: 'owner', rate: 10_000, stopping: AbortSignal.abort() });
  const headers = { host: 'localhost', authorization: `Bearer ${issueToken(store, { name: role, role }).token}` };
  return (path, body) =>
    app.request(`/v1/${path}`, { headers, ...(body && { method: 'POST', body: JSON.stringify(body) }) });
}

test.each([
  ['_drafts/a.md', 'a.md', {}, 'draft'],
  ['team/a.md', 'a.md', { exclude: 'team' }, 'matches publish.exclude'],
  ['a.md', 'site/a.md', { include: 'site' }, 'not in publish.include'],
  ['sessions/a.md', 'a.md', {}, 'type session'],
])('only the owner moves %s to %s, which publishes it', async (from, to, publish, reason) => {
  const vault = await open(folderWith({ ...settings(publish), [from]: 'Walrus\n' }));
  const refusal = { code: 'forbidden', message: expect.stringContaining(reason) };
  await expect((await agentIn(vault)).move(from, to)).rejects.toMatchObject(refusal);
  const store = new Store(vault.path, { watch: false });
  expect((await asToken(store, 'maintainer')('move', { note: from, path: to })).status).toBe(403);
  await store.close();
  expect(existsSync(join(vault.path, to))).toBe(false);
  expect((await vault.move(from, to)).warnings).toContainEqual(
    expect.stringContaining('no longer kept from the public'),
  );
});

test('an agent may move a note that stays as hidden', async () => {
  const agent = await open(folderWith({ '_drafts/a.md': '---\ndraft: true\n---\n', 'b.md': 'Text\n' }), {
    agent: true,
  });
  expect((await agent.move('a', 'a.md')).warnings.join()).not.toContain('no longer');
  expect((await agent.move('b', '_drafts/')).path).toBe('_drafts/b.md');
});

test.each([
  [
    'Bob earns 90000.md',
    '---\ntitle: Bob earns <private>90000</private>\n---\nHe earns <private>90000</private>.\n',
    true,
  ],
  ['zoe-leaves.md', '# <private>Zoë</private> leaves\n', true],
  ['Bob leaves.md', '<private>\n# Bob leaves\n</private>\n', true],
  ['工资五万.md', '# 工资%%五万%%\n', true],
  ['Bob earns.md', '# Bob earns <private>90000</private>\n', undefined],
  ['Bob earns 90000.md', '# Bob earns <private>90000</private>\n\nIt is 90000.\n', undefined],
  ['Keys.md', '# Doors\n\n<private>The keys are under the mat.</private>\n', undefined],
])('the name %s of %j makes it private: %s', (path, text, isPrivate) => {
  expect(parseNote(path, text).summary.private).toBe(isPrivate);
});

test('a name that gives its title away hides the note until it is moved, and doctor says so', async () => {
  const vault = await vaultWith({ 'Bob earns 90000.md': '# Bob earns <private>90000</private>\n' });
  const agent = await agentIn(vault);
  const seen = async () => JSON.stringify([await agent.list(), await agent.history(), await agent.search('Bob')]);
  expect(await seen()).not.toContain('Bob earns');
  expect(JSON.stringify(await vault.doctor())).toMatch(/words that its title hides.*Rename it with sheaf move/);
  await vault.move('Bob earns 90000.md', 'Pay.md');
  expect(await seen()).toContain('Pay.md');
  expect(await seen()).not.toContain('90000');
});

test('a past version lacks what any later one hid, and short lines that have moved into hiding', async () => {
  const vault = await vaultWith({
    'Pay.md': '---\nclient: Acme\n---\nTop\n\nPay is walrus\n\nMiddle\n\nCode seal\n\nPort 80\n\nPin otter\n',
    'Later.md': 'Kept\n\nNarwhal\n',
  });
  const at = git(vault.path, 'rev-parse', 'HEAD').trim();
  const commit = (files) => {
    writeFiles(vault.path, files);
    git(vault.path, 'add', '--all');
    git(vault.path, 'commit', '--message', 'Edit');
  };
  commit({
    'Pay.md':
      '---\nclient: <private>Zeta</private>\n---\nTop\n\nPay is <private>walrus</private>\n\nMiddle\n\nPort 80\n\nPin %%otter%%\n',
    'Codes.md': '---\nprivate: true\n---\nCode seal\n',
    'Later.md': '---\nprivate: true\n---\nKept\n\nNarwhal\n',
  });
  commit({ 'Pay.md': 'Top\n\nMiddle\n\nPin otter\n', 'Later.md': 'Kept\n' });
  const agent = await agentIn(vault);
  const { body, frontmatter } = await agent.show('Pay', { at });
  expect([body, frontmatter]).toEqual(['Top\n\nPay is \n\nMiddle\n\n\nPort 80\n\nPin otter\n', {}]);
  expect((await agent.search('walrus seal acme narwhal', { at })).hits).toEqual([]);
  expect((await vault.show('Pay', { at })).body).toContain('Pay is walrus');
});

test.each([
  ['[see](/h/Walrus.html)', 'see'],
  ['[see](../h/Walrus.html?x=1#top)', 'see'],
  ['[see](/docs/h/Walrus/index.html)', 'see'],
  ['[see](https://example.com/docs/h/Walrus.html "Walrus")', 'see'],
  ['At https://example.com/docs/h/Walrus.', 'At .'],
  ['<a href="https://example.com/docs/h/Walrus/">see</a>', 'see'],
  ['[see]({{< ref "h/Walrus.md" >}})', 'see'],
  ['[walrus]({{% relref path="/h/Walrus#top" %}})', ''],
  ['[see]({{ site.baseurl }}{% link h/Walrus.md %})', 'see'],
  ['[see]({% link h/Walrus.md %})', 'see'],
  ['[see](@/h/Walrus.md)', 'see'],
  ['[see](file:///home/ann/My%20vault/h/Walrus.md)', 'see'],
  ['[see](sheaf://notes/h%2FWalrus.md) <sheaf://notes/h/Walrus.md>', 'see '],
  ['[see][r]\n\n- [r]: ../h/Walrus.md', 'see\n\n'],
  ['[walrus][r]\n\n> 1. [r]: {{< ref "Walrus" >}}', '\n\n'],
  [
    '[a](https://example.org/docs/h/Walrus.html) [b](/n/Open.html) [c]({{< ref "Open" >}}) file:///h/Open.md',
    undefined,
  ],
])('%j leaves by every exit as %j', async (written, shown = written) => {
  const files = { ...SECRET, ...settings({ base: 'https://example.com/docs/' }), 'n/Open.md': written };
  const vault = await open(folderWith(files));
  for (const as of ['agent', 'public']) expect((await vault.show('Open', { as })).body).toBe(shown);
  expect(JSON.parse((await vault.export()).content).body).toBe(shown);
  const out = folderWith();
  await vault.build({ out, llmsFull: true });
  expect(read(out, 'llms-full.txt').includes('Walrus')).toBe(shown === written);
});

test("the base of one build is the site's own address too", async () => {
  const vault = await open(folderWith({ ...SECRET, 'Open.md': '[see](https://example.net/h/Walrus)\n' }));
  const out = folderWith();
  await vault.build({ out, llmsFull: true, base: 'https://example.net' });
  expect(read(out, 'llms-full.txt')).not.toContain('Walrus');
});

test('an attachment that holds a span or names a hidden note is left out, and that is said', async () => {
  const canvas = (node) => JSON.stringify({ nodes: [node] });
  const attachments = {
    'board.canvas': canvas({ type: 'file', file: 'h/Walrus.md' }),
    'card.canvas': canvas({ type: 'text', text: 'See\n[[Walrus]]' }),
    'pay.txt': 'It is <private>90000</private>.\n',
    'map.svg': '<svg><a href="h/Walrus.md"><text>Plan</text></a></svg>',
    'fine.canvas': canvas({ type: 'file', file: 'Open.md' }),
    'fine.svg': '<svg><!-- Drawn by hand --></svg>',
    'remark.canvas': canvas({ type: 'text', text: 'A %%remark%%' }),
  };
  const names = Object.keys(attachments);
  const vault = await open(
    folderWith({ ...SECRET, ...attachments, 'Open.md': names.map((name) => `![[${name}]]\n`).join('') }),
  );
  const exported = await vault.export({ format: 'zip', out: join(folderWith(), 'notes.zip') });
  expect(exported.attachments).toBe(3);
  expect(exported.warnings.map((warning) => warning.split('. ')[0])).toEqual([
    'board.canvas is left out: it names a hidden note',
    'card.canvas is left out: it names a hidden note',
    'pay.txt is left out: it holds a private span',
    'map.svg is left out: it names a hidden note',
  ]);
  const store = new Store(vault.path, { watch: false });
  const get = asToken(store, 'viewer');
  const statuses = [];
  for (const name of names) statuses.push((await get(`attachments/${name}`)).status);
  expect(statuses).toEqual([404, 404, 404, 404, 200, 200, 404]);
  expect(await (await get('attachments/pay.txt')).text()).toContain('it holds a private span');
  await store.close();
  const out = folderWith();
  expect((await vault.build({ out, site: true })).leftOut).toContainEqual({
    path: 'map.svg',
    reason: 'it names a hidden note',
  });
  expect(readdirSync(join(out, 'site', 'files'))).toEqual(['fine.svg']);
});

test('an agent cannot change or remove a value of which it was shown only a part', async () => {
  const head = 'client: <private>Acme</private>\ncrew: [Ann, "Bo %%new%%"]\nsee: "[[Walrus]]"\nsize: 1\n';
  const vault = await open(folderWith({ ...SECRET, 'Open.md': `---\n${head}---\nText\n` }));
  const agent = await agentIn(vault);
  for (const set of [{ client: 'none' }, { client: null }, { crew: ['Ann'] }, { see: null }])
    await expect(agent.edit('Open', { set })).rejects.toMatchObject({ code: 'forbidden' });
  await agent.edit('Open', { set: { size: 2 } });
  expect(read(vault.path, 'Open.md')).toContain(head.replace('1', '2'));
  expect((await vault.edit('Open', { set: { client: null } })).changed).toBe(true);
});

test("an agent's build counts the hidden notes that it leaves out", async () => {
  const folder = folderWith({ ...SECRET, 'Seal.md': SECRET['h/Walrus.md'], '_drafts/Idea.md': 'Soon\n' });
  const { stdout } = await sheaf(['build', '--vault', folder, '--out', folderWith(), '--as-agent']);
  expect(stdout).toMatch(/private +2 hidden notes\n/);
  expect(stdout).toMatch(/draft +_drafts\/Idea\.md\n/);
});
