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

test('doctor and build name a span that is never closed', async () => {
  const vault = await open(folderWith({ 'Plan.md': 'Open.\n\n<private>Rest\n' }));
  const named = expect.stringContaining('Plan.md:3 opens <private> and never closes it');
  expect((await vault.doctor()).problems.map(({ message }) => message)).toContainEqual(named);
  expect((await vault.build({ out: folderWith() })).warnings).toEqual([named]);
});
