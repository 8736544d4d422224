import { join } from 'node:path';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { scanMarkdown } from '../../../lib/store/note/markdown/scan.ts';
import { convertHtml } from '../../../lib/transfer/import/html/page.ts';
import { sheaf } from '../../support/cli.ts';
import { bullet, docxWith, heading, pdfWith, table } from '../../support/documents.ts';
import { folderWith, read, vaultWith } from '../../support/vaults.ts';

const fileWith = (name, bytes) => join(folderWith({ [name]: bytes }), name);
const markdownOf = (html) => convertHtml(Buffer.from(html), 'page.html').body;

test('a short page keeps its structure and loses its menus', () => {
  const body = markdownOf(`<title>T</title><nav>Menu</nav><h1>Ship</h1><h2>Steps</h2><!-- draft -->
    <pre><code class="language-sh">make #all</code></pre><table><tr><td>A<td>B<tr><td>1<td>2</table><footer>Legal</footer>`);
  expect(body).toBe('# Ship\n\n## Steps\n\n```sh\nmake #all\n```\n\n| A | B |\n| - | - |\n| 1 | 2 |\n');
});

test('a long page loses menus that it does not mark', () => {
  const prose = `<p>${'Tides rise, and fall, twice a day. '.repeat(20)}</p>`.repeat(4);
  const body = markdownOf(`<div><a href="/a">Pricing</a></div><div><h1>Tides</h1><h2>Why</h2>${prose}</div>`);
  expect(body).toMatch(/^# Tides\n\n## Why\n\nTides rise/);
});

test('text does not become tags, comments or wikilinks', () => {
  const body = markdownOf('<p>#one and #two %%%x%% [[Link]] &lt;!-- no --&gt; end</p>');
  expect(scanMarkdown(body)).toEqual({ headings: [], links: [], moduleCode: [], tags: [], hidden: [] });
});

test('a declared charset is used', () => {
  expect(markdownOf(iconv.encode('<meta charset="koi8-r"><p>Мир</p>', 'koi8-r'))).toBe('Мир\n');
});

test('a stray byte is reported', () => {
  const bytes = Buffer.concat([Buffer.from('<p>Crème brûlée '), Buffer.from([0xeb])]);
  expect(convertHtml(bytes, 'page.html').notice).toContain('unreadable');
});

test('a hit in a PDF names its page, and the original is linked', async () => {
  const vault = await vaultWith({ 'A.md': 'A\n' });
  const file = fileWith('Manual.pdf', pdfWith(['Welcome #all', '', 'The valve opens at nine bar']));
  const { notices } = await vault.import(file, { keepOriginal: true });
  expect(notices).toEqual([expect.stringContaining('blank or scanned: 2')]);
  expect(JSON.stringify((await vault.search('valve')).hits[0])).toContain('Page 3');
  expect(read(vault.path, 'imports/Manual/Manual.md')).toMatch(/type: document.*Welcome \\#all.*\(<Manual\.pdf>\)/s);
  expect(read(vault.path, 'imports/Manual/Manual.pdf')).toContain('%PDF');
  expect(await vault.import(file, { keepOriginal: true })).toMatchObject({ unchanged: 1, notices: [] });
});

test.each([
  ['scanned', 'a.pdf', pdfWith([''])],
  ['encrypted', 'a.pdf', pdfWith(['Secret'], { encrypted: true })],
  ['damaged', 'a.pdf', 'nonsense'],
  ['damaged', 'a.docx', 'nonsense'],
])('a %s %s is named as such', async (word, name, bytes) => {
  const result = await (await vaultWith({ 'A.md': 'A\n' })).import(fileWith(name, bytes));
  expect(result).toMatchObject({ added: 0, skipped: [{ reason: expect.stringContaining(word) }] });
});

test('the binary imports each format, and prints only its result', async () => {
  const vault = await vaultWith({ 'A.md': 'A\n' });
  const docx = await docxWith(heading('Plan', 1), heading('Parts', 2), bullet('Bolt'), table(['A', 'B'], ['1', '2']));
  for (const [name, bytes] of Object.entries({ 'w.docx': docx, 'p.pdf': pdfWith(['Hi']), 'h.html': '<p>Hi</p>' })) {
    const run = await sheaf(['import', fileWith(name, bytes), '--vault', vault.path, '--json']);
    expect(run).toMatchObject({ code: 0, stderr: '', json: { added: 1 } });
  }
  expect(read(vault.path, 'imports/w/Plan.md')).toContain('## Parts\n\n- Bolt\n\n| A | B |\n| - | - |\n| 1 | 2 |\n');
});
