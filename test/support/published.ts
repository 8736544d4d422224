import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { openIndex } from '../../web/search/index.ts';
import { folderWith, open } from './vaults.ts';

/** A source for `openIndex` that reads a folder. */
export const filesOf = (out) => async (name) => JSON.parse(await readFile(join(out, name), 'utf8'));

/** Builds these notes, and opens the result. */
export async function published(files, options = {}) {
  const vault = await open(folderWith(files));
  const out = folderWith();
  await vault.build({ out, ...options });
  return { vault, out, index: await openIndex(filesOf(out)) };
}
