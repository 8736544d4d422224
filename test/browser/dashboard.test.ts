import { once } from 'node:events';
import axe from 'axe-core';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { initVault } from '../../lib/api/sheaf.ts';
import { launchBrowser } from '../support/browser.ts';
import { sheaf } from '../support/cli.ts';
import { bareRemote } from '../support/machines.ts';
import { folderWith, git, open, read, writeFiles } from '../support/vaults.ts';

const GLAZE = '/note/Craft/Glaze%20%26%20fire.md';
const NOTES = {
  'Craft/Glaze & fire.md': `---\ntags: [clay]\nneeds: "[[Kiln]]"\n---\nStoneware, see [[Kiln#Cooling]].\n\n> [!tip]\n> Sieve twice.\n\n${'y'.repeat(200)}\n`,
  'Kiln.md': `Hot.\n\n${'Wait.\n\n'.repeat(60)}## Cooling\n\nStoneware cools overnight.\n`,
  'Wheel.md': 'Centre the clay.\n',
  'Slip.md': 'Thin as cream.\n',
  'Live.md': 'Before.\n',
  'Order.md': '---\ntype: task\nproject: studio\n---\n# Order feldspar\n',
  'Talk.md': '---\ntype: session\n---\n# Talk about cones\n',
  'Markup.md':
    '---\ntitle: <img src=x onerror="window.ran=1">\n---\n<script>window.ran=1</script>\n\n[press](javascript:window.ran=1) markup',
  'Cone.md': 'Fire to cone 6.\n',
  'Cone copy.md': '---\nreview: held\nconflict_of: "[[Cone]]"\n---\nFire to cone 10.\n',
  'New a.md': '---\nreview: pending\n---\nTrust\u200b me.\n',
  'New b.md': '---\nreview: pending\n---\nWedge first.\n',
  'New c.md': '---\nreview: pending\n---\nKeep waiting.\n',
};

const { path: root } = await initVault(folderWith(NOTES));
const env = { SHEAF_VAULT: root };
const server = sheaf(['serve', '--port', '0', '--json'], { env: { ...env, SHEAF_TOKEN: 'owner-token-for-tests' } });
const [browser, [printed]] = await Promise.all([launchBrowser(), once(server.child.stdout, 'data')]);
const { url } = JSON.parse(printed);
afterAll(async () => {
  await browser.close();
  server.child.kill();
  await server;
});

/** Opens a page, and fails the test on any console error but the `expected` one. */
async function visit(path, { token = 'owner-token-for-tests', expected = undefined, ...options } = {}) {
  const page = await browser.newPage(options);
  const errors = [];
  page.setDefaultTimeout(15_000);
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  page.on('pageerror', (error) => errors.push(error.message));
  onTestFinished(async () => {
    await page.close();
    expect(errors.filter((text) => !expected?.test(text))).toEqual([]);
  });
  const address = new URL(path, url);
  address.searchParams.set('token', token);
  await page.goto(address.href);
  await page.locator('main h1').waitFor();
  return page;
}

const soon = (get) => expect.poll(get, { timeout: 15_000 });
const texts = (page, selector) => soon(() => page.locator(selector).allTextContents());
const button = (page, name) => page.getByRole('button', { name });

test('the overview shows the vault, without the token in its address, and keeps a theme', async () => {
  const page = await visit('/');
  expect(page.url()).toBe(`${url}/`);
  await texts(page, '.card:has(h2:text-is("Tasks")) li > a > span').toEqual(['Order feldspar']);
  await texts(page, '.card:has(h2:text-is("Projects")) li span').toEqual(['studio']);
  await texts(page, '.card:has(h2:text("conversations")) li span').toEqual(['Talk about cones']);
  await button(page, 'Theme').click();
  await page.reload();
  expect(await page.evaluate('getComputedStyle(document.body).backgroundColor')).toBe('rgb(24, 24, 28)');
  await page.click('.chart a:last-child');
  await page.locator('.hit').first().waitFor();
});

test('search highlights, explains and filters, and Back undoes a filter', async () => {
  const page = await visit('/search');
  await page.keyboard.type('stoneware');
  await texts(page, '.hit mark').toEqual(['Stoneware', 'Stoneware']);
  await page.locator('.why summary').first().click();
  expect(await page.locator('.why[open] div').count()).toBeGreaterThan(0);
  await page.getByLabel('Tag').selectOption('clay');
  await texts(page, '.hit h2').toEqual(['Glaze & fire']);
  expect(page.url()).toBe(`${url}/search?q=stoneware&tag=clay`);
  await page.goBack();
  await page.getByRole('link', { name: 'Cooling' }).click();
  await soon(() => page.evaluate('scrollY')).toBeGreaterThan(500);
});

test('quick open forgives a typo', async () => {
  const page = await visit('/');
  await page.keyboard.press('Control+k');
  await page.getByRole('combobox').fill('whel');
  await page.keyboard.press('Enter');
  await texts(page, 'h1').toEqual(['Wheel']);
});

test('a note has callouts, properties, wikilinks and backlinks', async () => {
  const page = await visit(GLAZE);
  expect(await page.textContent('.callout')).toContain('Sieve twice.');
  await texts(page, '.facts a').toEqual(['#clay', 'Kiln']);
  const obsidian = new URL(await page.getByText('Open in Obsidian').getAttribute('href'));
  expect(obsidian.searchParams.get('path')).toBe(`${root}/Craft/Glaze & fire.md`);
  await page.click('.prose a');
  await texts(page, '.backlinks li span').toEqual(['Glaze & fire']);
  expect(page.url()).toBe(`${url}/note/Kiln.md#cooling`);
  await page.goBack();
  await texts(page, 'h1').toEqual(['Glaze & fire']);
});

test('the editor keeps its text through a concurrent change, and shows the change', async () => {
  const page = await visit('/note/Wheel.md?view=edit', { expected: /status of 412/ });
  await page.getByLabel('Markdown').fill('Mine.\n');
  await sheaf(['edit', 'Wheel.md', '--append', 'Theirs.'], { env });
  await page.getByText('The file has changed').waitFor();
  await page.keyboard.press('Control+s');
  await page.locator('.diff ins', { hasText: 'Theirs' }).waitFor();
  expect(await page.getByLabel('Markdown').inputValue()).toBe('Mine.\n');
  expect(read(root, 'Wheel.md')).toContain('Theirs.');
  await button(page, 'Save over their change').click();
  await texts(page, '.prose').toEqual(['Mine.']);
});

test('history shows diffs and restores', async () => {
  await sheaf(['edit', 'Slip.md', '--replace', 'Thick as mud.'], { env });
  const page = await visit('/note/Slip.md?view=history');
  await texts(page, '.diff .removed').toEqual(['-Thin as cream.']);
  await button(page, 'Restore').click();
  await page.getByText('Restored.').waitFor();
  expect(read(root, 'Slip.md')).toBe(NOTES['Slip.md']);
});

test('the graph lights up hits, names typed links, and follows keys and clicks', async () => {
  const page = await visit('/graph');
  await page.waitForSelector('canvas[aria-busy=false]');
  const picture = () => page.locator('canvas').evaluate((canvas) => canvas.toDataURL());
  const before = await picture();
  await page.getByLabel('Light up notes').fill('overnight');
  await texts(page, '.rows span').toEqual(['Kiln']);
  await soon(picture).not.toBe(before);
  await page.locator('.rows button').press('Enter');
  await texts(page, '.rows small').toContain('needs ←');
  // A chosen note without links is at the centre.
  await page.goto(`${url}/graph?note=Slip.md`);
  await page.waitForSelector('canvas[aria-busy=false]');
  await page.dblclick('canvas');
  await texts(page, 'h1').toEqual(['Slip']);
});

test('the graph pans by dragging, and takes a tap', async () => {
  const page = await visit('/graph?note=Slip.md', { hasTouch: true });
  await page.waitForSelector('canvas[aria-busy=false]');
  const { x, y, width, height } = await page.locator('canvas').boundingBox();
  const centre = [x + width / 2, y + height / 2];
  await page.locator('canvas').hover();
  await page.mouse.down();
  await page.mouse.move(centre[0] + 40, centre[1]);
  await page.mouse.up();
  await page.touchscreen.tap(...centre);
  await texts(page, '.panel h2').toEqual(['Most linked']);
  await page.touchscreen.tap(centre[0] + 40, centre[1]);
  await texts(page, '.panel h2').toEqual(['Slip']);
});

test('an open note follows its file', async () => {
  const page = await visit('/note/Live.md');
  writeFiles(root, { 'Live.md': 'After.\n' });
  await texts(page, '.prose').toEqual(['After.']);
});

test('no markup of a note runs, even without the policy', async () => {
  const page = await visit('/search?q=markup', { bypassCSP: true });
  await page.getByRole('link', { name: '<img src=x' }).click();
  await page.getByText('press').click();
  expect(await page.locator('main img, main script').count()).toBe(0);
  expect(await page.evaluate('window.ran')).toBeUndefined();
});

test('a viewer is offered no edit, restore or review', async () => {
  const { json } = await sheaf(['token', 'add', 'guest', '--role', 'viewer', '--json'], { env });
  const page = await visit('/note/Slip.md?view=history', { token: json.token });
  await page.locator('.commit').first().waitFor();
  await texts(page, '.tab').toEqual(['read', 'history']);
  expect(await page.locator('.commit button, a[href="/review"]').count()).toBe(0);
});

test.each([
  ['light', 1280],
  ['dark', 360],
])('every page is accessible in %s, and no wider than %i', async (colorScheme, width) => {
  const page = await visit('/', { colorScheme, viewport: { width, height: 800 } });
  const pages = {
    '/': '.chart',
    '/search?q=stoneware': '.hit',
    [GLAZE]: '.backlinks',
    '/review': '.diff',
    '/graph': 'canvas',
  };
  for (const [path, ready] of Object.entries(pages)) {
    await page.goto(url + path);
    await page.waitForSelector(ready);
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate('axe.run({ preload: false })');
    const serious = violations.filter(({ impact }) => ['serious', 'critical'].includes(impact));
    expect(serious.map(({ id, nodes }) => `${path} ${id}: ${nodes[0].html}`)).toEqual([]);
    expect(await page.evaluate('document.documentElement.scrollWidth'), path).toBeLessThanOrEqual(width);
  }
});

test('a verdict is refused when the note changed after it was shown', async () => {
  const page = await visit('/review?note=New%20c.md', { expected: /412/ });
  await page.getByText('Keep waiting.').waitFor();
  await page.route('**/v1/review/approve', (route) => {
    writeFiles(root, { 'New c.md': '---\nreview: pending\n---\nSlipped in.\n' });
    return route.continue();
  });
  await page.keyboard.press('a');
  await page.locator('.toast [data-failed]').waitFor();
  await page.getByText('Slipped in.').waitFor();
  expect(read(root, 'New c.md')).toContain('review: pending');
});

test('review works by keyboard, with conflicts side by side and invisible characters shown', async () => {
  const page = await visit('/review');
  const press = async (key, next) => {
    await page.keyboard.press(key);
    await texts(page, '.item h2.title').toEqual([next]);
  };
  await texts(page, '.sides :is(del, ins)').toEqual(['6', '10']);
  await press('a', 'New a');
  expect(read(root, 'Cone.md')).toContain('cone 10');
  await texts(page, '.invisible').toEqual(['U+200B']);
  await press('j', 'New b');
  await press('k', 'New a');
  await press('r', 'New b');
  expect(() => read(root, 'New a.md')).toThrow();
  await page.keyboard.press('m');
  await page.getByRole('combobox').fill('wheel');
  await press('Enter', 'New c');
  expect(read(root, 'Wheel.md')).toContain('Wedge first.');
  await page.keyboard.press('a');
  await page.getByText('Nothing to review').waitFor();
});

test('a type that is a link leads to its note, and templates are not among the newest notes', async () => {
  writeFiles(root, {
    'Bowl.md': '---\ntype: "[[Wheel]]"\ncreated: 2998-01-01\n---\nRound.\n',
    'templates/pot.md': '---\ncreated: 2999-01-01\n---\n',
  });
  const page = await visit('/');
  const newest = page.locator('.card', { hasText: 'Newest notes' }).getByRole('link').first();
  await soon(() => newest.textContent()).toContain('Bowl');
  await newest.click();
  await soon(() => page.locator('.facts a').first().getAttribute('href')).toBe('/note/Wheel.md');
});

test('Sync now names a conflict', async () => {
  const remote = bareRemote();
  git(root, 'remote', 'add', 'origin', remote);
  await (await open(root)).sync();
  const other = await open((await initVault(folderWith(), { from: remote })).path);
  writeFiles(other.path, { 'Live.md': 'There.\n' });
  await other.sync();
  writeFiles(root, { 'Live.md': 'Here.\n' });
  const page = await visit('/');
  await page.getByRole('button', { name: 'Sync now' }).click();
  await page.getByText('Synced. Conflict in Live.md').waitFor();
});
