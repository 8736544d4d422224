import { expect, test } from 'vitest';
import { folderWith, found, open } from '../support/vaults.ts';

const BODY = 'The walrus ships in May.\n';

async function audiencesOf(files) {
  const folder = folderWith(files);
  const [owner, agent] = [await open(folder), await open(folder, { agent: true })];
  return {
    agent: (await found(agent, 'walrus')).length > 0,
    export: (await owner.export()).content.includes('walrus'),
    public: (await owner.build({ out: folderWith() })).notes > 0,
    doubts: (await owner.doctor()).problems
      .filter(({ kind }) => kind === 'privacy_doubt')
      .map(({ message }) => message),
  };
}

test.each([
  ['no closing fence', '---\nprivate: true\n\n', /no closing/],
  ['a short fence', '--\nprivate: true\n--\n', /wrong fence/],
  ['an indented fence', ' ---\nprivate: true\n---\n', /wrong fence/],
  ['a stray indent', '---\nextra:\n  private: true\n---\n', /stray indent/],
  ['a block over the limit', `---\nlong: ${'x '.repeat(140_000)}\nprivate: true\n---\n`, /larger than 256 KB/],
  ['a repeated key', '---\nprivate: true\nprivate: false\n---\n', /both/],
  ['a second block', '---\ntags: [a]\n---\n+++\nprivate = true\n+++\n', /not a property/],
  ["Logseq's form", 'private:: true\n\n', /not a property/],
  ['a key with a space', '---\ndate created: 2024\nprivate: true\n--\n', /wrong fence/],
  ['such a key and no closing fence', '---\ndate created: 2024\nprivate: true\n', /wrong fence/],
  ['an accented key', '---\ntítulo: x\nprivate: true\n--\n', /wrong fence/],
  ['a Cyrillic key', '---\nавтор: я\nprivate: да\n\n', /"private: да"/],
  ['a line that is no key', '--\nsome words\nprivate: true\n--\n', /wrong fence/],
  ['no opening fence', 'автор: я\nvisibility: private\n---\n', /"visibility: private"/],
  ['a Templater line', '<%* x %>\n---\nprivate: true\n---\n', /a line above/],
  ['a Templater block', '<%*\nlet a\n\nrun()\n%>---\nvisibility: private\n---\n', /a line above/],
  ['a stray first line', 'x\n---\nprivate: true\n---\n', /a line above/],
  ['a repeated key in German', '---\nprivate: ja\nprivate: false\n---\n', /both "private: ja" and "private: false"/],
  ['a repeated key in JSON', '{"private": "ja", "private": false}\n', /both/],
  ['a full-width colon', '---\nprivate：true\n---\n', /"private：true"/],
  ['a full-width colon below a key', '---\ntitle: a\nprivate：true\n---\n', /"private：true"/],
  ['a full-width colon and no fence', 'private：true\n', /"private：true"/],
  ["Logseq's first block", '- private:: true\n', /"private:: true"/],
  ["more of Logseq's first block", '- title:: a\n  private:: true\n', /"private:: true"/],
  ['an indent below an empty key', '---\ntags:\n  private: true\n---\n', /inside "tags"/],
  ['an indent below nested keys', '---\nauthor:\n  name: a\n  private: true\n---\n', /inside "author"/],
  ['an indent below a long text', '---\nabout: |\n  Words.\n  private: true\n---\n', /inside "about"/],
  ['a TOML table above', '+++\n[taxonomies]\ntags = []\nprivate = true\n+++\n', /"private = true"/],
  ['a span across values', '---\ntags: [<private>a, b, c</private>]\n---\n', /same value/],
  ['a span that never opens', '<privat>The secret</private>\n', /never opens/],
])('with %s a note is private, and doctor says why', async (_, head, why) => {
  const doubts = [expect.stringMatching(why)];
  expect(await audiencesOf({ 'Plan.md': head + BODY })).toEqual({ agent: false, export: false, public: false, doubts });
});

test.each([
  ['Plan.md', '---\npublished: false\n---\n'],
  ['Plan.md', '---\nunlisted: true\n---\n'],
  ['Plan.md', '---\ndg-publish: false\n---\n'],
  ['Plan.md', '+++\ndraft = true\n+++\n'],
  ['Plan.md', '--\ndraft: true\n--\n'],
  ['site/_drafts/Plan.md', ''],
])('%s with %j is kept from the public alone', async (path, head) => {
  expect(await audiencesOf({ [path]: head + BODY })).toEqual({ agent: true, export: true, public: false, doubts: [] });
});

test.each([
  '---\nprivate: false\npublished: 2026-03-01\n---\n',
  '---\ncover:\n  image: a.png\n  hidden: true\n---\n',
  '---\nsidebar:\n  hidden: true\n---\n',
  '---\nprivate: false\nrepo:\n  private: true\n  name: a\n---\n',
  '+++\n[cover]\nhidden = true\n+++\n',
  '{"title": "a", "cover": {"hidden": true}}\n',
  '---\ntitle: "Why npm has {private: true}"\n---\n',
  '---\nprivate: null\n---\n',
  '# Meeting\n\nPublic: no\n\n',
  '# Repo\n\nVisibility: private\n\n',
  '# Repo\n\n---\n\nVisibility: private\n\n---\n\n',
  '---\ntitle: Repo\n---\nVisibility: private\n\n',
  '```\n---\nprivate: true\n---\n```\n',
  'Private: the rank below corporal.\n\n',
  'Set this in package.json:\n\n    "private": true\n\n',
  '```yaml\nprivate: true\n```\n',
])('%j hides nothing', async (head) => {
  expect(await audiencesOf({ 'Plan.md': head + BODY })).toEqual({
    agent: true,
    export: true,
    public: true,
    doubts: [],
  });
});

test.each([
  ['<private>Rest', 'Plan.md:3 opens `<private>` and never closes it'],
  ['```sh\npw <private>Rest\n```', 'Plan.md:4 opens `<private>` and never closes it'],
  ['a <private note>Rest', 'Plan.md:3 opens `<private>` and never closes it'],
  ['Up 50%% today. %%Rest%%', 'Plan.md:3 has `%%` marks that do not pair up'],
])('%j is hidden, and doctor and build name it', async (text, warning) => {
  const folder = folderWith({ 'Plan.md': `Open.\n\n${text}\n` });
  const [vault, agent] = [await open(folder), await open(folder, { agent: true })];
  const named = expect.stringContaining(warning);
  expect((await vault.doctor()).problems.map(({ message }) => message)).toContainEqual(named);
  expect((await vault.build({ out: folderWith() })).warnings).toEqual([named]);
  const shown = JSON.stringify(await agent.show('Plan'));
  expect([shown.includes('Open.'), shown.includes('Rest')]).toEqual([true, false]);
});
