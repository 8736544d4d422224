import { expect, test, vi } from 'vitest';
import { folderWith, open, vaultWith } from '../support/vaults.ts';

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

test.each([false, true])('a write in a sandbox blames the read-only disk (with git: %s)', async (hasGit) => {
  sandbox.folder = undefined;
  const vault = await (hasGit ? vaultWith({ 'a.md': 'A' }) : open(folderWith()));
  sandbox.folder = vault.path;
  await expect(vault.add({ body: 'Hello' })).rejects.toMatchObject({
    code: 'io',
    message: expect.stringContaining('is read-only'),
    hint: expect.stringContaining('MCP tools'),
  });
});
