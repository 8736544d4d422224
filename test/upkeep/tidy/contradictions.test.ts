import { expect, test } from 'vitest';
import { contradictionBetween } from '../../../lib/recall/compare/contradictions.ts';
import { connect } from '../../support/mcp.ts';
import { found, vaultWith } from '../../support/vaults.ts';
import { AT_ODDS, COMPATIBLE, claimant, MISSED } from './pairs.ts';

const isRaised = ([a, b]) => contradictionBetween(claimant(a), claimant(b)) !== undefined;

test.each(AT_ODDS)('%j contradicts %j', (a, b) => {
  expect([isRaised([a, b]), isRaised([b, a])]).toEqual([true, true]);
});

test('at least 19 of the true pairs are raised, counting those beyond the rules', () => {
  expect([...AT_ODDS, ...MISSED].filter(isRaised).length).toBeGreaterThanOrEqual(19);
});

test.each(COMPATIBLE)('%j can hold beside %j', (a, b) => {
  expect([isRaised([a, b]), isRaised([b, a])]).toEqual([false, false]);
});

test('add raises a contradiction at once, and approving the proposal retires the earlier note', async () => {
  const vault = await vaultWith({ 'Old.md': '---\ncreated: 2020-01-01\n---\nThe billing API listens on port 8080.\n' });
  const added = await vault.add({ body: 'The billing API listens on port 9090.' });
  expect(added.contradicts).toEqual([{ path: 'Old.md', text: 'The billing API listens on port 8080.' }]);
  const { proposals, paths } = await vault.tidy({ apply: true });
  expect(proposals).toMatchObject([{ kind: 'contradiction', paths: [added.path, 'Old.md'] }]);
  await vault.review.approve(paths);
  expect(await found(vault, 'billing')).toEqual([added.path]);
});

test('remember raises it too', async () => {
  const vault = await vaultWith({ 'Old.md': 'The billing API listens on port 8080.\n' });
  const { call } = await connect(vault.path);
  const { text } = await call('remember', { text: 'The billing API listens on port 9090.' });
  expect(text).toContain('May contradict: Old.md');
});

test('two projects may differ', async () => {
  const vault = await vaultWith({
    'A.md': '---\nproject: a\n---\nThe billing API listens on port 8080.\n',
    'B.md': '---\nproject: b\n---\nThe billing API listens on port 9090.\n',
  });
  expect((await vault.tidy()).proposals).toEqual([]);
});
