import { expect, onTestFinished, test } from 'vitest';
import { launchBrowser } from '../support/browser.ts';
import { sheaf } from '../support/cli.ts';
import { docxWith, heading, paragraph, pdfWith, siteWith } from '../support/documents.ts';
import { modelWith } from '../support/model-server.ts';
import { folderWith, read, vaultWith } from '../support/vaults.ts';
import { startWorker } from '../support/worker.ts';

test('a site and a folder of documents are imported, built, and asked about on the chat page', async () => {
  const { path } = await vaultWith();
  const run = async (...args) => {
    const { code, stdout, stderr } = await sheaf([...args, '--vault', path]);
    expect([code, stderr]).toEqual([0, '']);
    return stdout;
  };
  const site = await siteWith({
    '/releases': '<!doctype html><nav>Menu</nav><h1>Releases</h1><p>To roll back, redeploy the &lt;b&gt; tag.</p>',
  });
  site.routes['/sitemap.xml'] = `<urlset><url><loc>${site.url}/releases</loc></url></urlset>`;
  expect(await run('import', site.url)).toContain('1 added to imports/127.0.0.1.');

  const documents = folderWith({
    'boiler.pdf': pdfWith(['Bleed the radiator in autumn']),
    'leave.docx': await docxWith(heading('Leave', 1), paragraph('Ask two weeks ahead.')),
    'lunch.html': '<h1>Lunch</h1><p>Soup on Fridays.</p>',
  });
  const importing = ['import', documents, '--folder', 'office', '--keep-original'];
  expect(await run(...importing)).toBe('3 added to office, 3 attached.\n');
  expect(read(path, 'office/boiler.pdf.md')).toMatch(/radiator.*\(<boiler\.pdf>\)/s);
  expect(read(path, 'office/boiler.pdf')).toContain('%PDF');
  expect(await run(...importing)).toBe('0 added, 3 unchanged.\n');

  const out = folderWith();
  expect(await run('build', '--out', out)).toContain('Published 4 notes');

  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const ask = async (question) => {
    await page.getByLabel('Question').fill(question);
    await page.getByRole('button').click();
    await page.waitForSelector('#answer:not(:empty)');
    await page.waitForSelector('button:enabled');
    return page.textContent('#answer');
  };
  await page.goto(String((await startWorker(out)).url));
  expect(await ask('how do I roll back?')).toBe('[1] Releases\nTo roll back, redeploy the <b> tag.');
  expect(await page.getByRole('link', { name: 'Releases' }).getAttribute('href')).toContain(`${site.url}/releases`);
  expect(await ask('when to bleed the radiator')).toContain('in autumn');
  expect(await ask('zeppelins')).toBe('Nothing in the notes matches.');

  const model = await modelWith(['Two weeks ahead [1].'], 'openai');
  await page.goto(String((await startWorker(out, { OPENAI_API_KEY: 'made-up', OPENAI_BASE_URL: model.url })).url));
  expect(await ask('how early do I ask for leave?')).toBe('Two weeks ahead [1].');
  expect(model.sent()).toContain('Ask two weeks ahead.');
  expect(await page.getByRole('listitem').allTextContents()).toEqual(['Leave']);
});

test('the Worker’s next steps lead to its chat page', async () => {
  expect((await sheaf(['scaffold', 'worker', folderWith()])).stdout).toMatch(/--base URL.*open the address/s);
});
