import { resolve } from 'node:path';
import { writeFiles } from '../support/vaults.ts';
import { run } from './support.ts';

/** The expected errors show that the types have not decayed to `any`. */
export const WITHOUT_PEERS = `
  import { openVault } from 'sheaf';
  import { sheafTools } from 'sheaf/ai-sdk';
  import { openIndex } from 'sheaf/web';
  const vault = await openVault('notes');
  const { hits } = await vault.search('postgres');
  // @ts-expect-error
  hits[0].missing;
  // @ts-expect-error
  sheafTools('notes', 'planner');
  // @ts-expect-error
  openIndex(1);`;

/** Compiles `source` in a project, with every declaration file checked too. */
export function typeCheck(project, source) {
  const compilerOptions = { module: 'nodenext', strict: true, noEmit: true, skipLibCheck: false, types: ['node'] };
  writeFiles(project, { 'use.mts': source, 'tsconfig.json': JSON.stringify({ compilerOptions, files: ['use.mts'] }) });
  return run(project, [process.execPath, resolve('node_modules/typescript/bin/tsc')]);
}
