/// <reference types="node" preserve="true" />
import { toSheafError } from './errors.ts';
import type { InitOptions, InitResult } from './operations/init.ts';
import { locateVault } from './vault/locate.ts';
import { Store, type VaultOptions } from './vault/store.ts';
import { type Vault, vaultOf } from './vault.ts';

export { type ErrorCode, SheafError } from './errors.ts';
export type { AddInput, AddResult } from './operations/add.ts';
export type { EditInput, EditResult } from './operations/edit.ts';
export type { ListOptions, ListResult } from './operations/list.ts';
export type { Hit, SearchOptions, SearchResult } from './operations/search.ts';
export type { ShowResult } from './operations/show.ts';
export type { Filter } from './search/filter.ts';
export type { InitOptions, Vault, VaultOptions };

/** Opens any folder of markdown; nothing is written in it until you ask. Without `dir`, it looks as the CLI does. */
export async function openVault(dir?: string, options?: VaultOptions): Promise<Vault> {
  return vaultOf(new Store(await locateVault(dir), options));
}

/** Starts a vault in an empty folder, or adopts a folder of notes without changing them. */
export async function initVault(dir: string, options?: InitOptions): Promise<InitResult> {
  const { initVault: init } = await import('./operations/init.ts');
  return init(dir, options).catch((error) => Promise.reject(toSheafError(error)));
}
