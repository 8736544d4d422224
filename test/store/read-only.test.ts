import { expect, test, vi } from 'vitest';
import { folderWith, open } from '../support/vaults.ts';

const sandbox = vi.hoisted(() => ({ folder: undefined }));

// As Node behaves where a sandbox has mounted the vault read-only, which a test cannot do.
vi.mock('node:fs', async (original) => {
  const fs = await original();
  const failing = (action, code) => (path, option) => {
    if (sandbox.folder && path.startsWith(sandbox.folder)) throw Object.assign(new Error(code), { code, path });
    return action(path, option);
  };
  return { ...fs, mkdirSync: failing(fs.mkdirSync, 'ENOENT'), accessSync: failing(fs.accessSync, 'EROFS') };
});

test('a write in a sandbox blames the read-only folder, and names the way out', async () => {
  const vault = await open(folderWith());
  sandbox.folder = process.env.TEST_SANDBOX;
  await expect(vault.add({ body: 'Hello' })).rejects.toMatchObject({
    code: 'io',
    message: expect.stringContaining('is read-only'),
    hint: expect.stringContaining('MCP tools'),
  });
  sandbox.folder = undefined;
});
