import glob from 'fast-glob';
import { expect, test } from 'vitest';
import { published } from '../support/published.ts';
import { read } from '../support/vaults.ts';

const site = (files) => published(files, { site: true });
const listed = (out, pattern = '**') => glob.sync(pattern, { cwd: out }).sort();

test('the anchor of a hit is an id on its page', async () => {
  const { out, index } = await site({ 'a.md': '# A\n\n## `x` & [[b|Café]]\n\none\n\n## `x` & [[b|Café]]\n\nwalrus' });
  const [page, anchor] = (await index.search('walrus')).hits[0].url.split('#');
  expect(read(out, page)).toContain(`id="${decodeURIComponent(anchor)}"`);
});

test('notes keep their pages when they clash with those of the site', async () => {
  const { out } = await site({
    'index.md': 'Welcome #t',
    'Site/tags.md': '---\npermalink: index.html\n---\nMine',
    'a.markdown': 'First',
    'a.md': '---\npermalink: llms.txt\n---\nSecond',
  });
  expect(read(out, 'index.html')).toMatch(/Welcome.*site-2\/folders\/site.html/s);
  expect(read(out, 'Site/tags.html')).toContain('Mine');
  expect(read(out, 'a 2.html')).toContain('Second');
  const paths = JSON.parse(read(out, '.sheaf-build.json')).map((path) => path.toLowerCase());
  expect(new Set(paths).size).toBe(paths.length);
});

test('only inert attachments of published notes are copied', async () => {
  const { out } = await site({
    'a.md': '![[used.png]] [[page.html]] ![[secret]]',
    'secret.md': '---\nprivate: true\n---\nwalrus ![[hidden.png]] [[a]]',
    'used.png': 'x',
    'hidden.png': 'x',
    'page.html': 'x',
  });
  expect(listed(out, 'site/files/*')).toEqual(['site/files/used.png']);
  expect(read(out, 'a.html')).not.toMatch(/walrus|secret/);
});

test('pages do not grow with the vault, and equal notes give equal bytes', async () => {
  const vault = (count) =>
    Object.fromEntries(Array.from({ length: count }, (_, at) => [`n${100 + at}.md`, '[[n100]] #t']));
  const [small, large] = [await site(vault(110)), await site(vault(220))];
  for (const page of ['index.html', 'n100.html', 'site/tags/t.html'])
    expect(read(large.out, page).length).toBe(read(small.out, page).length);
  await expect(small.vault.build({ out: small.out, site: true, check: true })).resolves.toMatchObject({ notes: 110 });
});
