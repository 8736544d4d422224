import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import glob from 'fast-glob';
import { expect, test } from 'vitest';
import { openIndex } from '../../web/search/index.ts';
import { filesOf } from '../support/published.ts';
import { folderWith, found, open, read, vaultWith } from '../support/vaults.ts';

// These files are what format 1 wrote. They must never be changed or written again.
const STORED = join(import.meta.dirname, 'format-1');
const CLOSING = 'projects/billing/Closing.md';

test('a vault opens with its settings, replacements, queue, feedback and rejections', async () => {
  const folder = folderWith();
  cpSync(join(STORED, 'vault'), folder, { recursive: true });
  const vault = await open(folder);
  expect(await found(vault, 'port')).toEqual(['notes/New port.md']);
  expect(await found(vault, 'port', { asOf: '2025-06' })).toEqual(['notes/Old port.md']);
  expect(await found(vault, 'ledger')).toEqual([CLOSING]);
  expect((await vault.review.list()).notes).toMatchObject([
    { title: 'Backups run nightly', reason: 'new', author: 'helper' },
  ]);
  expect((await vault.search('row locks', { explain: true })).hits[0].explain.learned).toBeGreaterThan(0);
  await expect((await open(folder, { agent: true })).add({ body: 'Tabs are best.' })).rejects.toMatchObject({
    code: 'forbidden',
  });
});

test.each([
  ['sharded', filesOf(join(STORED, 'index'))],
  ['single-file', JSON.parse(readFileSync(join(STORED, 'single-file.json'), 'utf8'))],
])('a %s index answers', async (_, source) => {
  const index = await openIndex(source);
  for (const query of ['ledger', 'closed', 'getUserById', 'user', 'koln', '数据', '"row locks"']) {
    expect((await index.search(query, { project: 'billing' })).hits.map(({ path }) => path)).toEqual([CLOSING]);
  }
  expect((await index.search('locks')).hits[0].url).toBe('https://example.com/kb/projects/billing/Closing#running-it');
});

test.each(['export.jsonl', 'export.zip'])('%s imports whole', async (file) => {
  const vault = await vaultWith({ 'Other.md': '' });
  const paths = glob.sync('**/*.md', { cwd: join(STORED, 'vault') });
  expect(await vault.import(join(STORED, file))).toMatchObject({ added: paths.length, skipped: [] });
  for (const path of paths) expect(read(vault.path, path)).toBe(read(join(STORED, 'vault'), path));
});
