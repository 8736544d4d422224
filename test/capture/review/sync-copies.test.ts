import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { renderItem } from '../../../cli/review-loop.ts';
import { syncCopyAt } from '../../../lib/store/note/sync-copy.ts';
import { queue, twoClones } from '../../support/review.ts';
import { found, git, open, read, vaultWith, writeFiles } from '../../support/vaults.ts';

test.each([
  ['A.sync-conflict-20260301-101500-ABCDEFG.md', 'ABCDEFG', '2026-03-01T10:15:00'],
  ['A.sync-conflict-20260301-101500.md', undefined, '2026-03-01T10:15:00'],
  ["A (Jo Smith's conflicted copy 2026-03-01).md", 'Jo Smith', '2026-03-01'],
  ["A (Mac (2)'s conflicted copy 2026-03-01 (1)).md", 'Mac (2)', '2026-03-01'],
  ['A (conflicted copy 2026-03-01 101500).md', undefined, '2026-03-01T10:15:00'],
  ['A (conflicted copy jo 2026-03-01 101500).md', 'jo', '2026-03-01T10:15:00'],
  ['A_conflict-20260301-101500.md', undefined, '2026-03-01T10:15:00'],
  ['A (Conflicted copy MyMacBook2 202603011015).md', 'MyMacBook2', '2026-03-01T10:15:00'],
  ['A (SFConflict jo@mail.test 2026-03-01-10-15-00).md', 'jo@mail.test', '2026-03-01T10:15:00'],
  ['A (SFConflict 2026-Mar-1-10-15-00).md', undefined, '2026-03-01T10:15:00'],
  [
    'A.sync-conflict-20250101-000000-AAAAAAA.sync-conflict-20260301-101500-BBBBBBB.md',
    'BBBBBBB',
    '2026-03-01T10:15:00',
  ],
])('%s is a copy', (name, machine, time) => {
  expect(syncCopyAt(`notes/${name}`)).toEqual({ original: 'notes/A.md', machine, time });
});

test.each(['A 2.md', 'A (1).md', 'A (conflicted copy).md', 'Conflict 2026-03-01.md', 'A (conflict 1a2b3c).md'])(
  '%s is none',
  (name) => expect(syncCopyAt(name)).toBeUndefined(),
);

const COPY = 'Prices.sync-conflict-20260301-101500-ABCDEFG.md';
const OTHER = 'Prices (conflicted copy 2026-03-01 101500).md';
const prices = (euros, head = '') => `---\nid: p1\n${head}---\n# Prices\n\nThe ticket costs ${euros} euros.\n`;

test('a copy is only in the queue, and its id names the original', async () => {
  const vault = await vaultWith({ 'Prices.md': prices(12), [COPY]: prices(9, 'review: rejected\n') });
  expect(await found(vault, 'ticket')).toEqual(['Prices.md']);
  expect(await queue(vault)).toEqual([['conflict', COPY]]);
  expect((await vault.show('p1')).path).toBe('Prices.md');
  await expect(vault.show(COPY, { as: 'public' })).rejects.toThrow();
  await expect((await open(vault.path, { agent: true })).show(COPY)).rejects.toThrow();
  expect((await vault.export()).content).not.toContain('9 euros');
  const item = await vault.review.show(COPY);
  expect(item.comparison).toMatchObject({ path: 'Prices.md', after: prices(9) });
  expect(renderItem(item)).toContain('ABCDEFG, 2026-03-01 10:15');
  expect(git(vault.path, 'status', '--porcelain')).toBe('');
});

test.each([
  ['approve', prices(9)],
  ['reject', prices(12)],
  ['merge', `${prices(12)}The ticket costs 9 euros.\n`],
])('%s a copy, also after its original has moved', async (verdict, expected) => {
  for (const path of ['Prices.md', 'Fares.md']) {
    const vault = await vaultWith({ [path]: prices(12), [COPY]: prices(9) });
    await vault.review[verdict](COPY);
    expect(read(vault.path, path)).toBe(expected);
    expect(existsSync(join(vault.path, COPY))).toBe(false);
  }
});

test('approving a stale copy lays nothing open', async () => {
  const hidden = prices('<private>12</private>', 'private: true\n');
  const vault = await vaultWith({ 'Prices.md': hidden, [COPY]: `${prices(12)}More.\n` });
  await vault.review.approve(COPY);
  expect(read(vault.path, 'Prices.md')).toBe(`${hidden}More.\n`);
});

test('copies with no original say so, and approval gives them its name', async () => {
  const warnings = [];
  const onWarning = (warning) => warnings.push(warning);
  const vault = await vaultWith({ [COPY]: prices(9), [OTHER]: prices(8) }, { onWarning });
  expect(await vault.review.show(COPY)).toMatchObject({ isOrphan: true, text: prices(9) });
  await vault.review.approve([OTHER, COPY]);
  expect(warnings).toEqual([expect.stringContaining('now Prices.md')]);
  expect(read(vault.path, 'Prices.md')).toBe(prices(9));
  expect(await found(vault, 'ticket')).toEqual(['Prices.md']);
});

test('sync carries out a verdict that is typed into a copy, but not one that came with it', async () => {
  const [vault] = await twoClones({ 'Prices.md': prices(12) });
  writeFiles(vault.path, { [COPY]: prices(9), [OTHER]: prices(8, 'review: approved\n') });
  await vault.sync();
  expect(read(vault.path, 'Prices.md')).toBe(prices(12));
  writeFiles(vault.path, { [COPY]: prices(9, 'review: approved\n') });
  await vault.sync();
  expect(read(vault.path, 'Prices.md')).toBe(prices(9));
  expect(await queue(vault)).toEqual([['conflict', OTHER]]);
});
