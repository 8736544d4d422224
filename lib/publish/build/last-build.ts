import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { asWarning } from '../../base/errors.ts';
import type { TreeState } from '../../store/index/tree-state.ts';
import type { Store } from '../../store/store.ts';
import { readChecked, writeChecked } from '../../store/system/checked-file.ts';
import { cacheFolderOf } from '../../store/system/places.ts';
import type { PackedNotes } from './patch-terms.ts';
import type { Prepared } from './prepare.ts';

/** What a build keeps in the cache, so that the next one reads and packs only the notes that have changed. */
export interface LastBuild {
  /** The settings by which the gate judged the notes. With others, nothing here holds. */
  reader: string;
  tree: TreeState;
  /** The files whose outcome depends on nothing but their own bytes. Their terms are in `index`. */
  prepared: Prepared[];
  index: PackedNotes;
  /** The mean field lengths by which those terms were weighed. */
  averages: string;
}

const fileOf = (store: Store): string => join(cacheFolderOf(store.root), 'build');

export function readLastBuild(store: Store): LastBuild | undefined {
  const bytes = readChecked(fileOf(store));
  return bytes && deserialize(bytes);
}

export function saveLastBuild(store: Store, build: LastBuild): void {
  try {
    writeChecked(fileOf(store), serialize(build));
  } catch (error) {
    store.warn(`The next build will read every note again. ${asWarning(error, fileOf(store))}`);
  }
}
