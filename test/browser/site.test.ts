import axe from 'axe-core';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { launchBrowser, serve } from '../support/browser.ts';
import { sheaf } from '../support/cli.ts';
import { folderWith } from '../support/vaults.ts';

const CALLOUTS = ['note', 'tip', 'done', 'faq', 'bug', 'example', 'quote'].map(
  (type) => `> [!${type}]\n> [[Kiln]] \`x\``,
);
const NOTES = {
  'Craft/Glaze & fire.md': `# Glaze & fire\n\n==Stoneware== #clay [[Kiln#Cooling]]\n\n## Kinds\n\n${CALLOUTS.join('\n\n')}\n\n## Wide\n\n- [ ] mix\n\n| a |\n|-|\n| ${'w'.repeat(200)} |\n\n\`\`\`\n${'x'.repeat(200)}\n\`\`\`\n\n${'y'.repeat(200)}`,
  'Kiln.md': '---\npermalink: oven\n---\nHot.\n\n## Cooling\n\nStoneware cools overnight.',
  'Markup.md':
    '<script>window.ran=1</script>\n\n<img src="a.svg" onload="window.ran=1">\n\n[press](javascript:window.ran=1)',
  'a.svg': '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><script>window.ran=1</script></svg>',
};
const GLAZE = 'Craft/Glaze%20%26%20fire.html';

async function built(...flags) {
  const out = folderWith();
  const result = await sheaf(['build', '--site', '--out', out, ...flags], { env: { SHEAF_VAULT: folderWith(NOTES) } });
  expect(result.code, result.stderr).toBe(0);
  return serve(out);
}

const [browser, sharded, single] = await Promise.all([launchBrowser(), built(), built('--single-file')]);
afterAll(async () => {
  await browser.close();
  for (const server of [sharded, single]) server.close();
});

async function visit(url, options = {}) {
  const page = await browser.newPage(options);
  onTestFinished(() => page.close());
  const errors = [];
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  page.on('pageerror', (error) => errors.push(error.message));
  await page.goto(url);
  return { page, errors };
}

test.each(['shards', 'one file'])('search by keyboard, in %s', async (kind) => {
  const { url } = kind === 'shards' ? sharded : single;
  const { page, errors } = await visit(url + GLAZE);
  await page.keyboard.press('/');
  await page.keyboard.insertText('stonew');
  await page.getByText('2 results').waitFor();
  expect(await page.locator('[role=option] mark').allTextContents()).toEqual(['Stoneware', 'Stoneware']);
  await page.keyboard.press('ArrowDown');
  expect(await page.getByRole('option').last().getAttribute('aria-selected')).toBe('true');
  await page.keyboard.press('Escape');
  expect(await page.getByRole('option').count()).toBe(0);
  await page.getByRole('combobox').fill('overnight');
  await page.keyboard.press('Enter');
  await page.waitForURL(`${url}Kiln.html#cooling`);
  expect(errors).toEqual([]);
});

test('search says when it cannot load, and recovers', async () => {
  const { page } = await visit(sharded.url);
  await page.route('**/*.json', (route) => route.abort());
  await page.getByRole('combobox').fill('hot');
  await page.getByText('Search could not load').waitFor();
  await page.unrouteAll();
  await page.getByRole('combobox').fill('overnight');
  await page.getByRole('option').click();
  await page.waitForURL('**/Kiln.html#cooling');
});

test('permalinks, backlinks, tags and folders lead to their pages', async () => {
  const { page, errors } = await visit(`${sharded.url}oven/#cooling`);
  await page.waitForURL('**/Kiln.html#cooling');
  for (const selector of ['.backlinks a', '.prose .tag', '.brand', '.cards a', '.rows a']) await page.click(selector);
  await page.waitForURL(sharded.url + GLAZE);
  expect(errors).toEqual([]);
});

test('no script of a note or an SVG runs, even without the policy', async () => {
  const { page } = await visit(`${sharded.url}Markup.html`, { bypassCSP: true });
  await page.getByText('press', { exact: true }).click();
  expect(await page.evaluate('window.ran')).toBeUndefined();
  const response = await page.goto(await page.locator('.prose img').evaluate((image) => image.src));
  expect([response.status(), await page.evaluate('window.ran')]).toEqual([200, undefined]);
});

test.each([
  ['light', 1280],
  ['dark', 360],
])('accessible in %s, and no wider than %i', async (colorScheme, width) => {
  const { page } = await visit(sharded.url + GLAZE, { colorScheme, viewport: { width, height: 800 } });
  await page.evaluate(axe.source);
  const serious = async () =>
    (await page.evaluate('axe.run()')).violations
      .filter(({ impact }) => ['serious', 'critical'].includes(impact))
      .map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
  expect(await serious()).toEqual([]);
  await page.getByRole('combobox').fill('stoneware');
  await page.getByText('2 results').waitFor();
  expect(await serious()).toEqual([]);
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(width);
});
