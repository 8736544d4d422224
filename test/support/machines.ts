import { initVault } from '../../lib/api/sheaf.ts';
import { folderWith, git, open, vaultWith, writeFiles } from './vaults.ts';

export function bareRemote() {
  const remote = folderWith();
  git(remote, 'init', '--bare');
  return remote;
}

/** A new vault with these files, which has a remote and has not synced yet. */
export async function machineFor(remote, files = {}) {
  const vault = await vaultWith(files);
  git(vault.path, 'remote', 'add', 'origin', remote);
  return vault;
}

/** Two machines that are in sync and hold these files. */
export async function twoMachines(files = { 'Note.md': 'One\n' }) {
  const remote = bareRemote();
  const a = await machineFor(remote, files);
  await a.sync();
  return { remote, a, b: await open((await initVault(folderWith(), { from: remote })).path) };
}

/** Writes files by hand on each machine, and syncs until both have everything. Returns the sync that merged. */
export async function exchange({ a, b }, filesOfA = {}, filesOfB = {}) {
  writeFiles(a.path, filesOfA);
  writeFiles(b.path, filesOfB);
  await a.sync();
  const merged = await b.sync();
  await a.sync();
  return merged;
}

export const headOf = (vault) => git(vault.path, 'rev-parse', 'HEAD');
