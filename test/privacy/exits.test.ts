import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sheaf } from '../support/cli.ts';
import { pdfWith } from '../support/documents.ts';
import { folderWith, git, open, read, vaultWith, writeFiles } from '../support/vaults.ts';

const SECRET = { 'Walrus plan.md': '---\nprivate: true\n---\nThe launch is in May.\n' };
const TOKEN = `ghp_${'a1B2c3'.repeat(6)}`;
const agentIn = (vault) => open(vault.path, { agent: true, actor: 'bot' });

test.each([
  ['See [[Walrus plan]].', 'See .'],
  ['See [[Walrus plan#Dates|the dates]] and [[Walrus plan|the schedule]].', 'See  and the schedule.'],
  ['See [the schedule][1].\n\n[1]: <Walrus plan.md>', 'See the schedule.\n\n'],
  ['See [walrus].\n\n[walrus]: Walrus%20plan.md', 'See .\n\n'],
  ['See <a class="x" href="Walrus%20plan.md">the schedule</a>.', 'See the schedule.'],
  ['See [the schedule](obsidian://open?vault=v&file=Walrus%20plan).', 'See the schedule.'],
  ['See <obsidian://vault/v/Walrus%20plan>.', 'See .'],
  [
    'See [[Other]] and [a site](https://example.com/Walrus).',
    'See [[Other]] and [a site](https://example.com/Walrus).',
  ],
])('%j reaches agents and the public as %j', async (written, shown) => {
  const vault = await open(folderWith({ ...SECRET, 'Open.md': written }));
  for (const as of ['agent', 'public']) expect((await vault.show('Open', { as })).body).toBe(shown);
  expect((await vault.show('Open')).body).toBe(written);
});

test('show --as says why an audience gets nothing', async () => {
  const folder = folderWith({ ...SECRET, 'Idea.md': '---\ndraft: true\n---\nSoon <private>x</private>.\n' });
  const show = (note, audience) => sheaf(['show', note, '--as', audience, '--vault', folder, '--json']);
  expect((await show('Idea', 'agent')).json.body).toBe('Soon .\n');
  expect((await show('Idea', 'public')).json.error.message).toBe('The public gets nothing of Idea.md: draft.');
  const agent = await open(folder, { agent: true });
  await expect(agent.show('Walrus plan', { as: 'public' })).rejects.toMatchObject({ code: 'not_found' });
});

test('a span in a key that lists show is hidden there', async () => {
  const head = ['tags', 'type', 'project', 'status', 'id'].map((key) => `${key}: a<private>walrus x</private>\n`);
  const agent = await open(folderWith({ 'Open.md': `---\n${head.join('')}---\nText\n` }), { agent: true });
  expect((await agent.list()).notes).toEqual([
    { path: 'Open.md', title: 'Open', id: 'a', type: 'a', tags: ['a'], project: 'a', status: 'a' },
  ]);
});

test("a private replacement's name reaches an agent by no property, history or suggestion", async () => {
  const vault = await vaultWith({ 'Port.md': 'The port is 80.\n' });
  await vault.add({ title: 'Walrus move', body: 'It is 90.', supersedes: 'Port', properties: { private: true } });
  const agent = await agentIn(vault);
  const answers = [await agent.show('Port'), await agent.history('Port'), await agent.links('Port')];
  expect(JSON.stringify([answers, await agent.search('walrsu', { all: true })])).not.toMatch(/walrus/i);
  expect(answers[0].frontmatter).toEqual({ status: 'superseded' });
});

test("past versions obey today's marks, and keep the rest", async () => {
  const moved = 'The seal is paid in herring.\n';
  const vault = await vaultWith({ 'Pay.md': `The port was 80.\n\nThe code is walrus 1234.\n\nStays.\n\n${moved}` });
  writeFiles(vault.path, {
    'Pay.md': 'The port was 90.\n\nThe code is <private>walrus 9999</private>.\n\nStays.\n',
    'Wages.md': `---\nprivate: true\n---\n${moved}`,
  });
  const agent = await agentIn(vault);
  expect((await agent.show('Pay', { at: 'HEAD' })).body).toBe('The port was 80.\n\nThe code is  .\n\nStays.\n\n');
  expect((await agent.search('walrus 1234 herring', { at: 'HEAD' })).hits).toEqual([]);
  expect((await vault.show('Pay', { at: 'HEAD' })).body).toContain('walrus 1234');
});

test("an agent's reports and warnings name no hidden note", async () => {
  const vault = await vaultWith({
    'Open.md': 'Text\n',
    'Walrus.md': '---\nprivate: true\nbad: [\n---\n[[/Open.md]] [[Gone]]\n',
  });
  const warnings = [];
  const agent = await open(vault.path, { agent: true, onWarning: (warning) => warnings.push(warning) });
  writeFiles(vault.path, { 'Walrus.md': `${read(vault.path, 'Walrus.md')}More\n` });
  const reports = [await agent.doctor(), await agent.build({ out: folderWith() }), await agent.move('Open', 'new/')];
  expect(JSON.stringify([reports, warnings])).not.toContain('Walrus');
  expect(reports[2].relinked).toEqual(['(a hidden note)']);
});

test('what an agent was not shown outlives its replacement, and cannot be laid open', async () => {
  const text = '## One\n\nOld %%mine%% [[Walrus plan]].\n\n## Two\n\nMore %%also mine%%\n';
  const vault = await vaultWith({ ...SECRET, 'Open.md': text });
  const agent = await agentIn(vault);
  await expect(agent.edit('Open', { append: '```', section: 'One' })).rejects.toMatchObject({ code: 'forbidden' });
  const { warnings } = await agent.edit('Open', { replace: 'New.', section: 'One' });
  expect(warnings).toEqual([expect.stringContaining('were kept')]);
  expect(read(vault.path, 'Open.md')).toContain('## One\n\nNew.\n\n%%mine%%\n\n[[Walrus plan]]\n\n## Two');
  expect(git(vault.path, 'status', '--porcelain')).toBe('');
});

test('a site leaves out an attachment in which a credential can be read', async () => {
  const vault = await open(
    folderWith({
      'Open.md': '![[keys.pdf]] ![[keys.svg]] ![[shot.png]] ![[fine.pdf]]\n',
      'keys.pdf': pdfWith([`The token is ${TOKEN}`]),
      'keys.svg': `<svg><text>${TOKEN}</text></svg>`,
      'shot.png': Buffer.from(`\x89PNG\0\0\0tEXtComment\0${TOKEN}\0`, 'latin1'),
      'fine.pdf': pdfWith(['Nothing to hide']),
    }),
  );
  const out = folderWith();
  const { leftOut } = await vault.build({ out, site: true });
  const reason = expect.stringMatching(/^it holds a credential/);
  expect(leftOut).toEqual(['keys.pdf', 'keys.svg', 'shot.png'].map((path) => ({ path, reason })));
  expect(readdirSync(out, { recursive: true }).filter((name) => /\.(?:pdf|png)$|keys/.test(name))).toHaveLength(1);
  expect(existsSync(join(out, 'Open.html'))).toBe(true);
});

test('an export says what it took out, and keeps comments', async () => {
  const vault = await open(
    folderWith({ ...SECRET, 'Open.md': `${TOKEN} %%see [[Walrus plan]]%% <private>x</private>\n` }),
  );
  const { content, ...result } = await vault.export();
  expect(JSON.parse(content).body).toBe('[REDACTED GitHub token] %%see %% \n');
  expect(result).toMatchObject({ privateNotes: 1, privateSpans: 1 });
  expect(result.warnings).toEqual([expect.stringContaining('1 credential'), expect.stringContaining('1 link')]);
  expect((await vault.export({ private: true })).content).toContain(TOKEN);
});

test('--json gives a terminal no control character', async () => {
  const title = 'a\u001b[2Jb\u009b2Jc';
  const folder = folderWith({ 'Open.md': `---\ntitle: ${JSON.stringify(title)}\n---\n` });
  const { stdout, json } = await sheaf(['list', '--vault', folder, '--json']);
  expect(stdout.trim()).not.toMatch(/\p{Cc}/u);
  expect(json.notes[0].title).toBe(title);
});

test.each(['review', 'publish.exclude', 'profiles.work'])('an agent cannot change the setting %s', async (key) => {
  const agent = await open(folderWith(), { agent: true });
  await expect(agent.config({ [key]: 'off' })).rejects.toMatchObject({ code: 'forbidden' });
});
