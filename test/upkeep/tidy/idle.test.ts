import { expect, onTestFinished, test, vi } from 'vitest';
import { inBackground } from '../../../cli/background.ts';
import { tidyIfIdle } from '../../../cli/idle.ts';
import { Store } from '../../../lib/store/store.ts';
import { sheaf } from '../../support/cli.ts';
import { vaultWith } from '../../support/vaults.ts';

vi.mock('../../../cli/background.ts', () => ({ inBackground: vi.fn() }));

test('only the named machine tidies, when it is quiet, once a day', async () => {
  const vault = await vaultWith({ 'Note.md': 'One\n' });
  const store = new Store(vault.path, { watch: false });
  onTestFinished(() => {
    vi.restoreAllMocks();
    return store.close();
  });
  expect(await tidyIfIdle(store, 0)).toBe(false);
  await vault.config({ 'tidy.machine': 'another' });
  expect(await tidyIfIdle(store, 0)).toBe(false);
  await sheaf(['tidy', '--when-idle', '--vault', vault.path]);
  expect(await tidyIfIdle(store, Date.now())).toBe(false);
  expect(await tidyIfIdle(store, 0)).toBe(true);
  expect(await tidyIfIdle(store, 0)).toBe(false);
  expect(inBackground).toHaveBeenCalledExactlyOnceWith(store, ['tidy', '--apply']);
  vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 25 * 3_600_000);
  expect(await tidyIfIdle(store, 0)).toBe(true);
});
