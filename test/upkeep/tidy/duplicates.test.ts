import { expect, test } from 'vitest';
import { sheaf } from '../../support/cli.ts';
import { found, git, read, vaultWith, writeFiles } from '../../support/vaults.ts';
import { daysAgo, note, proposed, TEXT } from './notes.ts';

const TWINS = { 'Bread.md': `${TEXT}\n`, 'Sourdough.md': `${TEXT.replace('somewhere', 'someplace')}\n` };
const stateOf = ({ path }) => [git(path, 'rev-parse', 'HEAD'), git(path, 'status', '--porcelain')];

test('similar pages with an address each are two pages', async () => {
  const pages = (slug) => ({
    'Bread.md': note({ slug: 'bread' }, TWINS['Bread.md']),
    'Sourdough.md': note({ slug }, TWINS['Sourdough.md']),
  });
  expect(await proposed(await vaultWith(pages('sourdough')))).toEqual([]);
  expect(await proposed(await vaultWith(pages('bread')))).toHaveLength(1);
});

test('the preview writes nothing', async () => {
  const vault = await vaultWith(TWINS);
  const before = stateOf(vault);
  const { stdout } = await sheaf(['tidy', '--vault', vault.path]);
  expect(stdout).toContain('duplicate (1)\n  Bread.md, Sourdough.md');
  expect(stdout).toContain('This was a preview');
  expect(stateOf(vault)).toEqual(before);
});

test('--apply is one commit, and --undo takes it back', async () => {
  const vault = await vaultWith({ ...TWINS, 'Jot.md': note({ type: 'scratch', created: daysAgo(3) }, 'Halfway.') });
  const [head] = stateOf(vault);
  const { json } = await sheaf(['tidy', '--apply', '--json', '--vault', vault.path]);
  expect(json.paths).toHaveLength(2);
  expect(git(vault.path, 'rev-list', '--count', `${head}..`)).toBe('1');
  expect((await sheaf(['tidy', '--undo', '--vault', vault.path])).stdout).toContain('Took back 2 files.');
  expect(git(vault.path, 'diff', head)).toBe('');
  expect(await proposed(vault)).toEqual([['duplicate', 'Bread.md', 'Sourdough.md']]);
});

test('undo needs an applied tidy, and leaves a file that has changed since', async () => {
  const vault = await vaultWith(TWINS);
  await expect(vault.tidy({ undo: true })).rejects.toMatchObject({ code: 'not_found' });
  const [path] = (await vault.tidy({ apply: true })).paths;
  writeFiles(vault.path, { [path]: `${read(vault.path, path)}Mine.\n` });
  expect((await vault.tidy({ undo: true })).paths).toEqual([]);
  expect(read(vault.path, path)).toContain('Mine.');
});

test('a waiting or rejected proposal is not made again', async () => {
  const vault = await vaultWith(TWINS);
  const { paths } = await vault.tidy({ apply: true });
  const before = stateOf(vault);
  expect(await proposed(vault, { apply: true })).toEqual([]);
  expect(stateOf(vault)).toEqual(before);
  await vault.review.reject(paths);
  expect(await proposed(vault)).toEqual([]);
});

test('an approved merge keeps links, sources and whole code blocks', async () => {
  const code = (last) => `\`\`\`sh\nmix\n\n${last}\n\`\`\``;
  const vault = await vaultWith({
    'Bread.md': note({ source: 'book', tags: ['food'] }, `${TEXT}\n\n${code('rest')}`),
    'old/Starter.md': note(
      { source: 'blog', other_sources: ['radio'], tags: ['yeast'] },
      `${TEXT}\n\n${code('bake')}\n\nSee [rye](./rye/Flour.md).`,
    ),
    'old/rye/Flour.md': 'Dark.\n',
    'Shop.md': '<a href="old/Starter.md">Buy</a> %% [[Starter]] %%',
    'Menu.md': note({ related: '[[Starter]]' }, '[[Starter|this]] and [that](old/Starter.md)'),
  });
  await vault.review.approve((await vault.tidy({ apply: true })).paths);
  const kept = read(vault.path, 'Bread.md');
  for (const part of ['source: book', 'blog', 'radio', 'yeast', code('bake'), '[rye](old/rye/Flour.md)'])
    expect(kept).toContain(part);
  expect(kept.split(TEXT)).toHaveLength(2);
  expect(read(vault.path, 'Menu.md')).toBe(note({ related: '[[Bread]]' }, '[[Bread|this]] and [that](Bread.md)'));
  expect(read(vault.path, 'Shop.md')).toBe('<a href="Bread.md">Buy</a> %% [[Bread]] %%');
  expect(await found(vault, 'fridge')).toEqual(['Bread.md']);
  expect(await proposed(vault)).toEqual([]);
});

test('nothing merges into a note that was retired meanwhile', async () => {
  const vault = await vaultWith(TWINS);
  const { paths } = await vault.tidy({ apply: true });
  await vault.archive('Bread.md');
  await vault.review.approve(paths);
  expect(await found(vault, 'fridge')).toEqual(['Sourdough.md']);
});

test.each([
  ['pages from one mould', { 'getName.md': `Call getName. ${TEXT}`, 'get.md': `Call get. ${TEXT}` }],
  ['titles that differ in a small word', { 'Before work.md': TEXT, 'After work.md': `${TEXT} Rest.` }],
  ['entries of a series', { '2025-01-01.md': TEXT, '2025-01-02.md': TEXT }],
  ['translations', { 'fr/Pain.md': TEXT, 'fr-CA/Pain.md': TEXT }],
  ['a private and a public note', { 'A.md': note({ private: true }, TEXT), 'B.md': TEXT }],
  ['notes about two people', { 'One.md': `Ada says: ${TEXT}`, 'Two.md': `Grace says: ${TEXT}` }],
])('%s are not merged', async (_, files) => {
  expect(await proposed(await vaultWith(files))).toEqual([]);
});

test('a proposal about private notes is private, and an agent may not tidy', async () => {
  const secret = note({ private: true }, TEXT);
  const vault = await vaultWith({ 'A.md': secret, 'B.md': secret });
  expect(read(vault.path, (await vault.tidy({ apply: true })).paths[0])).toContain('private: true');
  await expect((await vaultWith(TWINS, { agent: true })).tidy()).rejects.toMatchObject({ code: 'forbidden' });
});
