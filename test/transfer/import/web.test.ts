import { gzipSync } from 'node:zlib';
import { afterEach, expect, test, vi } from 'vitest';
import { openIndex } from '../../../web/search/index.ts';
import { serve } from '../../support/browser.ts';
import { sheaf } from '../../support/cli.ts';
import { siteWith } from '../../support/documents.ts';
import { filesOf } from '../../support/published.ts';
import { folderWith, git, open, read, vaultWith } from '../../support/vaults.ts';

const sitemap = (...paths) => `<urlset>${paths.map((path) => `<url><loc>${path}</loc></url>`).join('')}</urlset>`;
const index = (...paths) =>
  `<sitemapindex>${paths.map((path) => `<sitemap><loc>${path}</loc></sitemap>`).join('')}</sitemapindex>`;
const answer = (status, headers) => (response) => response.writeHead(status, headers).end();
const newVault = () => vaultWith({ 'A.md': 'A\n' });
const NOTES = 'imports/127.0.0.1';
afterEach(() => vi.unstubAllEnvs());

test("Sheaf's own site becomes an index that answers", async () => {
  const out = folderWith();
  const site = await serve(out);
  const notes = { 'Backups.md': '# Backups\n\nBackups are kept for 35 days.\n', 'Lunch.md': 'Lunch is at noon.\n' };
  await (await open(folderWith(notes))).build({ out, site: true, base: site.url });
  const vault = await newVault();
  const run = await sheaf(['import', `${site.url}llms.txt`, '--vault', vault.path, '--json']);
  site.close();
  expect(run.json).toMatchObject({ added: 2, complete: true });
  const built = folderWith();
  await vault.build({ out: built });
  const found = JSON.stringify(await (await openIndex(filesOf(built))).search('how long are backups kept'));
  expect(found).toContain('35 days');
  expect(found).not.toContain('Skip to content');
});

test('a root leads through looping and gzipped sitemaps, under filters and robots.txt', async () => {
  const site = await siteWith({
    '/robots.txt': 'User-agent: *\nDisallow: /\n\nUser-agent: sheaf\nDisallow: /docs/\nAllow: /docs/a',
    '/sitemap.xml': index('/sitemap.xml', '/more.xml'),
    '/more.xml': index('/more.xml', '/pages.gz'),
    '/pages.gz': gzipSync(sitemap('/docs/a.md', '/docs/b', '/old/c')),
    '/docs/a.md': '---\ntags: [own]\n---\nAs #written\n',
  });
  const vault = await newVault();
  const result = await vault.import(site.url, { exclude: ['old'], tagPaths: { '/docs': 'docs' } });
  expect(result).toMatchObject({ added: 1, complete: true, skipped: [{ source: `${site.url}/docs/b` }] });
  expect(read(vault.path, `${NOTES}/docs/a.md`)).toMatch(/own.*docs.*As #written/s);
  expect(site.requests.map(({ path }) => path)).toEqual(Object.keys(site.routes));
});

test('validators are sent only for what the vault has, and cookies never', async () => {
  const page = (response, { headers }) =>
    response.writeHead(headers['if-none-match'] ? 304 : 200, { etag: '"1"', 'set-cookie': 'a=b' }).end('<p>Hi</p>');
  const site = await siteWith({ '/a': page });
  const vault = await newVault();
  await vault.import(`${site.url}/a`);
  expect(await vault.import(`${site.url}/a`)).toMatchObject({ unchanged: 1 });
  expect(site.requests.at(-1).headers['if-none-match']).toBe('"1"');
  git(vault.path, 'rm', '-r', NOTES);
  git(vault.path, 'commit', '-m', 'Remove');
  expect(await vault.import(`${site.url}/a`)).toMatchObject({ added: 1 });
  expect(site.requests.some(({ headers }) => headers.cookie)).toBe(false);
});

test('each failure names its cap, and nothing leaves the origin', async () => {
  vi.stubEnv('SHEAF_WEB_TIMEOUT', '0.7');
  const other = await siteWith({});
  let tries = 0;
  const pages = {
    '/slow': (response) => response.write('<p>'),
    '/loop': answer(302, { location: '/loop' }),
    '/away': answer(302, { location: other.url }),
    '/big': gzipSync('x'.repeat(5000)),
    '/later': answer(429, { 'retry-after': '9999' }),
    '/broken': answer(500),
    '/busy': (response) => response.writeHead(tries++ ? 200 : 503, { 'retry-after': '1' }).end('<p>Hi</p>'),
  };
  const site = await siteWith({ ...pages, '/sitemap.xml': sitemap(other.url, ...Object.keys(pages)) });
  const result = await (await newVault()).import(`${site.url}/sitemap.xml`, { maxBytes: 2000 });
  const causes = ['by name', 'WEB_TIMEOUT', 'WEB_REDIRECTS', 'leads away', '--max-bytes', 'WEB_WAIT', 'answered 500'];
  expect(result.skipped.map(({ reason }) => reason)).toEqual(causes.map((cause) => expect.stringContaining(cause)));
  expect(result).toMatchObject({ added: 1, complete: false });
  expect(other.requests).toEqual([]);
});

test('only a whole crawl prunes, and only what it covers', async () => {
  const site = await siteWith({ '/sitemap.xml': sitemap('/a', '/b', '/c'), '/a': 'A', '/b': 'B', '/c': 'C' });
  const vault = await newVault();
  const run = (routes, options, path = '/sitemap.xml') => {
    Object.assign(site.routes, routes);
    return vault.import(site.url + path, { prune: true, ...options });
  };
  const failed = { archived: 0, complete: false };
  expect(await run({})).toMatchObject({ added: 3 });
  expect(await run({}, { maxPages: 1 })).toMatchObject(failed);
  expect(await run({}, { include: ['a'] })).toMatchObject({ archived: 0, unchanged: 1 });
  expect(await run({}, {}, '/a')).toMatchObject({ archived: 0, unchanged: 1 });
  expect(await run({ '/part.xml': sitemap('/a') }, {}, '/part.xml')).toMatchObject({ archived: 0 });
  expect(await run({ '/sitemap.xml': sitemap() })).toMatchObject(failed);
  expect(await run({ '/sitemap.xml': sitemap('/a', '/b'), '/b': answer(403) })).toMatchObject(failed);
  expect(await run({ '/b': answer(410) })).toMatchObject({ archived: 2, complete: true });
});

test('a start that cannot be read throws', async () => {
  const site = await siteWith({ '/cut.xml': sitemap('/a').slice(0, -9) });
  const vault = await newVault();
  await expect(vault.import(`${site.url}/none`)).rejects.toThrow('answered 404');
  await expect(vault.import(`${site.url}/cut.xml`)).rejects.toThrow('not valid XML');
  await expect(vault.import(site.url.replace('//', '//me:pw@'))).rejects.toThrow('holds credentials');
  site.routes['/robots.txt'] = answer(503);
  await expect(vault.import(site.url)).rejects.toThrow('forbids crawling');
});
