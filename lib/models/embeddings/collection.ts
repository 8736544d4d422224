import { join } from 'node:path';
import type { ClearedText, SeenNote } from '../../store/gate/cleared.ts';
import type { View } from '../../store/gate/view.ts';
import type { NoteIndex } from '../../store/index/note-index.ts';
import type { IndexedFiles } from '../../store/index/vault-index.ts';
import type { Store } from '../../store/store.ts';
import { readChecked, writeChecked } from '../../store/system/checked-file.ts';
import { cacheFolderOf } from '../../store/system/places.ts';
import { VectorCache } from './cache.ts';
import type { Provider } from './provider.ts';
import { keyOf, passageTexts } from './texts.ts';

/** Each note's version. The path is part of it, since it may give the title. */
function versionsOf(index: NoteIndex): Map<number, string> {
  return new Map(index.hashes().map(([note, hash]) => [note, `${hash} ${index.catalog.path(note)}`]));
}

interface Due {
  view: View;
  notes: SeenNote[];
}

/** Ties one vault's passages to one model's vectors. */
export class Collection {
  readonly cache: VectorCache;
  /** The keys of each version's passages, which spare a search from reading the notes. */
  private keysByVersion = new Map<string, string[]>();
  private indexedRows = -1;

  constructor(folder: string) {
    this.cache = new VectorCache(folder);
  }

  refresh(): void {
    this.cache.refresh();
    if (this.indexedRows === this.cache.rows.size) return;
    this.indexedRows = this.cache.rows.size;
    const saved: [string, string[]][] = JSON.parse(readChecked(this.keysFile())?.toString() ?? '[]');
    for (const [version, keys] of saved) this.keysByVersion.set(version, keys);
  }

  /** A key for each of the note's passages, empty for one without text. Nothing for a note not yet read. */
  keysOf(index: NoteIndex, note: number): string[] | undefined {
    return this.keysByVersion.get(index.derived(versionsOf).get(note) ?? '');
  }

  /** Those of `notes` that lack a vector and may be given to the provider, and the vault as the provider may see it. */
  async due(
    store: Store,
    files: IndexedFiles,
    notes: number[],
    provider: Provider,
    deadline?: AbortSignal,
  ): Promise<Due> {
    const { index } = files;
    const [remote, local] = await Promise.all([
      store.viewFor('remoteModel', files),
      store.viewFor('localModel', files),
    ]);
    const lacking = notes
      .filter((note) => !this.keysOf(index, note)?.every((key) => !key || this.cache.rows.has(key)))
      .map((note) => index.note(note))
      .filter(local.permits);
    // Asking where the provider runs may take a request, so it is done only when it makes a difference.
    const view = lacking.every(remote.permits) || !(await provider.isLocal(deadline)) ? remote : local;
    return { view, notes: lacking.filter(view.permits).map(({ number }) => view.note(number)) };
  }

  /** Reads the notes, and gives the texts that have no vector, by their keys. */
  missingTexts({ view, notes }: Due): Map<string, ClearedText> {
    const missing = new Map<string, ClearedText>();
    for (const note of notes) {
      const keys = passageTexts(view, note)?.map((text) => {
        const key = text && keyOf(text);
        if (key && !this.cache.rows.has(key)) missing.set(key, text);
        return key;
      });
      if (keys) this.keysByVersion.set(view.index.derived(versionsOf).get(note.number) ?? '', keys);
    }
    return missing;
  }

  /** Saves the keys of the notes as they are now, and returns them. */
  saveKeys(index: NoteIndex): Set<string> {
    const versions = new Set(index.derived(versionsOf).values());
    const current = [...this.keysByVersion].filter(([version]) => versions.has(version));
    this.keysByVersion = new Map(current);
    writeChecked(this.keysFile(), Buffer.from(JSON.stringify(current)));
    return new Set(current.flatMap(([, keys]) => keys));
  }

  private keysFile(): string {
    return join(this.cache.folder, 'passages');
  }
}

export function folderFor(root: string, provider: Provider): string {
  return join(cacheFolderOf(root), 'embeddings', keyOf(provider.id));
}
