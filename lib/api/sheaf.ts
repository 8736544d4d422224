/// <reference types="node" preserve="true" />
import { toSheafError } from '../base/errors.ts';
import { locateVault } from '../store/settings/locate.ts';
import { Store, type VaultOptions } from '../store/store.ts';
import type { InitOptions, InitResult } from '../upkeep/init/init.ts';
import { type Vault, vaultOf } from './vault.ts';

export type { RecordResult } from '../agents/conversations/record.ts';
export type { Trace } from '../agents/conversations/trace.ts';
export { type ErrorCode, SheafError } from '../base/errors.ts';
export type { AddInput, AddResult } from '../capture/add.ts';
export type { EditInput, EditResult } from '../capture/edit.ts';
export type { Filter } from '../recall/search/filter.ts';
export type { Hit } from '../recall/search/hit.ts';
export type { ListOptions, ListResult } from '../recall/search/list.ts';
export type { SearchOptions } from '../recall/search/options.ts';
export type { SearchResult } from '../recall/search/search.ts';
export type { ShowResult } from '../recall/show.ts';
export type { InitOptions, Vault, VaultOptions };

/** Opens any folder of markdown; nothing is written in it until you ask. Without `dir`, it looks as the CLI does. */
export async function openVault(dir?: string, options?: VaultOptions): Promise<Vault> {
  return vaultOf(new Store(await locateVault(dir), options));
}

/** Starts a vault in an empty folder, or adopts a folder of notes without changing them. */
export async function initVault(dir: string, options?: InitOptions): Promise<InitResult> {
  const { initVault: init } = await import('../upkeep/init/init.ts');
  return init(dir, options).catch((error) => Promise.reject(toSheafError(error)));
}
