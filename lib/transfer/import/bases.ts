import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { latestVersion } from '../../capture/review/versions.ts';
import type { Store } from '../../store/store.ts';
import { readIfPresent, writeAtomically } from '../../store/system/files.ts';
import { cacheFolderOf } from '../../store/system/places.ts';
import { isAsImported, shortHash, stampedTextHash, withoutStamp } from './stamp.ts';

/**
 * What a source said when it was last imported, which is the base of the next merge. Git has that text only if it was
 * written as it came. One that was merged with the user's edits is kept in the cache, under the hash in the stamp.
 */
export class MergeBases {
  private readonly store: Store;
  private readonly folder: string;
  private readonly unsaved: string[] = [];

  constructor(store: Store) {
    this.store = store;
    this.folder = join(cacheFolderOf(store.root), 'import', 'bases');
  }

  async of(path: string, text: string): Promise<string | undefined> {
    const cached = readIfPresent(join(this.folder, stampedTextHash(text) ?? 'none'));
    if (cached) return cached.toString();
    const committed = await latestVersion(this.store, path, (earlier) => isAsImported(earlier.text));
    return committed && withoutStamp(committed.text);
  }

  add(text: string): void {
    this.unsaved.push(text);
  }

  save(): void {
    try {
      for (const text of this.unsaved) {
        mkdirSync(this.folder, { recursive: true });
        writeAtomically(join(this.folder, shortHash(text)), text);
      }
    } catch {
      // Without a cache, the next merge starts from the older text in git.
    }
  }
}
