import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import glob from 'fast-glob';
import { expect, test } from 'vitest';
import { webIndexSchema } from '../../lib/publish/build/format-schema.ts';
import { openIndex } from '../../web/search/index.ts';
import { sheaf } from '../support/cli.ts';
import { filesOf, published } from '../support/published.ts';
import { folderWith, open, read, writeFiles } from '../support/vaults.ts';

const contentOf = (out) =>
  Object.fromEntries(glob.sync('**', { cwd: out, dot: true }).map((path) => [path, read(out, path)]));
const KEY = `ghp_${'zq7'.repeat(12)}`;

// Every private word starts with zq, so that no stem or prefix of one can hide from the test.
const PRIVATE_VAULT = {
  'sheaf.yaml': 'publish:\n  exclude: [zqfolder]\n',
  'Open.md': [
    '---\ntitle: Open %%zqtitle%% note\nrelated: "[[zqa]]"\nowner: me <private>zqowner</private>\n---',
    'Public words. [[zqa]] ![[zqb]] [[zqalias|the plan]] [[zqa|about zqa]] [zqc text](zqc.md) ![[zqfolder/zqimage.png]]',
    `%%zqcomment #zqtag [[zqd]]%% <!-- zqhtml --> <private>zqspan\n\n# zqheading</private> ${KEY}`,
    '```\n<private>zqcode</private>\n```\n## Shown %%zqinheading%%\ntext\n%% zqunclosed',
  ].join('\n'),
  'zqa.md': '---\nprivate: true\naliases: [zqalias]\n---\nzqword [[Open]]',
  'zqb.md': '---\nDraft: yes\n---\nzqword',
  'zqc.md': '---\npublish: false\n---\nzqword',
  'zqd.md': '---\nreview: pending\n---\nzqword',
  'zqe.md': '---\nreview: held\n---\nzqword',
  'zqf.md': '---\nstatus: Superseded\n---\nzqword',
  'zqg.md': '---\nstatus: retracted\n---\nzqword',
  'zqh.md': '---\nstatus: archived\n---\nzqword',
  'zqi.md': '---\ntype: task\n---\nzqword',
  'zqj.md': '---\ntype: preference\n---\nzqword',
  'zqk.md': '---\nprivate: true\ntitle: [broken\n---\nzqword',
  'zql.md': '---\nprivate: true\nzqword, and no closing fence',
  'zqm.md': Buffer.from('\ufeff---\r\nprivate: true\r\n---\r\nzqword', 'utf16le'),
  'sessions/zqn.md': 'zqword',
  'templates/zqo.md': 'zqword',
  'zqfolder/zqp.md': 'zqword',
  'zqfolder/zqimage.png': 'zqword',
};

test.each([{ llmsFull: true, site: true }, { singleFile: true }])(
  'nothing private is in the output of %j',
  async (options) => {
    const out = join(folderWith(), 'out');
    const result = await (await open(folderWith(PRIVATE_VAULT))).build({ out, ...options });
    const warnings = ['Open.md holds a credential', 'Open.md:15 opens `%%`'].map((part) =>
      expect.stringContaining(part),
    );
    expect(result).toMatchObject({ notes: 1, warnings });
    expect(result.leftOut).toHaveLength(16);
    expect(result.leftOut).toContainEqual({ path: 'zqb.md', reason: 'draft' });
    const everything = JSON.stringify(contentOf(out));
    expect(everything).toContain('the plan');
    expect(everything.match(/.{0,20}zq[a-z7].{0,20}/g)).toBeNull();
  },
);

test('include narrows, and publish: true admits a personal type but never a private note', async () => {
  const { index } = await published({
    'sheaf.yaml': 'publish:\n  include: docs\n',
    'other.md': 'text',
    'docs/task.md': '---\ntype: task\npublish: true\n---\ntext',
    'docs/secret.md': '---\nprivate: true\npublish: true\n---\ntext',
  });
  expect((await index.list()).notes.map((note) => note.path)).toEqual(['docs/task.md']);
});

test('equal input gives equal bytes, also with the output inside the vault', async () => {
  const files = { 'a.md': '# A\nalpha [[llms.txt]]', 'b/c.md': 'beta' };
  const { out } = await published(files);
  const vault = await open(folderWith(Object.fromEntries(Object.entries(files).reverse())));
  for (let round = 0; round < 2; round++) await vault.build({ out: join(vault.path, 'public') });
  expect(contentOf(join(vault.path, 'public'))).toEqual(contentOf(out));
});

test('a rebuild removes its own old files and nothing else; --check tells when one is due', async () => {
  const { vault, out } = await published({ 'a.md': 'alpha', 'b.md': 'beta' });
  const check = () => sheaf(['build', '--check', '--out', out, '--vault', vault.path, '--json']);
  writeFiles(out, { 'mine.txt': 'keep', 'terms/0123456789.json': 'keep' });
  expect((await check()).json).toMatchObject({ notes: 2, files: expect.any(Number), bytes: expect.any(Number) });
  rmSync(join(vault.path, 'b.md'));
  const before = contentOf(out);
  expect(await check()).toMatchObject({
    code: 1,
    json: { error: { message: expect.stringContaining('out of date') } },
  });
  expect(contentOf(out)).toEqual(before);
  await vault.build({ out, singleFile: true });
  expect(Object.keys(contentOf(out)).sort()).toEqual([
    '.sheaf-build.json',
    'index.json',
    'llms.txt',
    'mine.txt',
    'terms/0123456789.json',
  ]);
});

test('a file that Sheaf did not write is never replaced', async () => {
  const out = folderWith({ 'manifest.json': '{"name":"My app"}' });
  await expect((await open(folderWith({ 'a.md': 'alpha' }))).build({ out })).rejects.toMatchObject({ code: 'exists' });
  expect(readdirSync(out)).toEqual(['manifest.json']);
});

test('the single file follows the schema, answers, and warns when it is too big', async () => {
  const vault = await open(folderWith({ 'a.md': '# A\nalpha' }));
  const out = folderWith();
  expect((await vault.build({ out, singleFile: true })).warnings).toEqual([]);
  const whole = webIndexSchema.parse(JSON.parse(readFileSync(join(out, 'index.json'), 'utf8')));
  expect((await (await openIndex(whole)).search('alpha')).hits[0].title).toBe('A');
  expect(existsSync(join(out, 'manifest.json'))).toBe(false);
  writeFiles(vault.path, { 'b.md': 'many words here. '.repeat(130_000) });
  expect((await vault.build({ out, singleFile: true })).warnings).toEqual([expect.stringContaining('too big')]);
});

test.each([
  ['source: https://me:@example.org/page', 'https://example.org/page#set-up--run'],
  ['permalink: /guides/start', 'https://example.com/kb/guides/start#set-up--run'],
  ['source: /home/me/file.pdf', 'https://example.com/kb/My%20Notes/A%20%281%29#set-up--run'],
  ['source: "javascript:alert(1)"', 'https://example.com/kb/My%20Notes/A%20%281%29#set-up--run'],
])('with %s a hit has the URL %s', async (line, url) => {
  const { index, out } = await published(
    { 'My Notes/A (1).md': `---\n${line}\n---\nIntro.\n## Set up & run\nalpha` },
    { base: 'https://example.com/kb/' },
  );
  expect((await index.search('alpha')).hits[0].url).toBe(url);
  expect(read(out, 'llms.txt')).toBe(
    `# Notes\n\n> 1 note.\n\n## My Notes\n\n- [A (1)](${url.split('#')[0]}): Intro.\n`,
  );
});

test('an empty vault builds an index that answers', async () => {
  const { out } = await published({});
  expect(await (await openIndex(filesOf(out))).search('any* thing')).toEqual({ hits: [] });
});
