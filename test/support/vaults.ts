import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { initVault, openVault } from '../../lib/api/sheaf.ts';

export function writeFiles(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

/** A new folder that holds these files. */
export function folderWith(files = {}) {
  return writeFiles(mkdtempSync(join(process.env.TEST_SANDBOX, 'folder-')), files);
}

export function read(folder, path) {
  return readFileSync(join(folder, path), 'utf8');
}

export function git(folder, ...args) {
  return execFileSync('git', ['-c', 'core.quotepath=off', ...args], {
    cwd: folder,
    encoding: 'utf8',
    stdio: 'pipe',
  }).trim();
}

/** Opens a folder until the test ends. */
export async function open(folder, options) {
  const vault = await openVault(folder, options);
  onTestFinished(() => vault.close());
  return vault;
}

/** An open vault with these files, committed to git. With none, it holds the starter. */
export async function vaultWith(files = {}, options = {}) {
  return open((await initVault(folderWith(files))).path, options);
}

/** The paths that a search finds, best first. */
export async function found(vault, query, options) {
  return (await vault.search(query, options)).hits.map((hit) => hit.path);
}
