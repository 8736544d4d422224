import { join } from 'node:path';
import type { NoteIndex } from '../../store/index/note-index.ts';
import { readChecked, writeChecked } from '../../store/system/checked-file.ts';
import { cacheFolderOf } from '../../store/system/places.ts';
import { VectorCache } from './cache.ts';
import type { Provider } from './provider.ts';
import { keyOf, passageTexts } from './texts.ts';

/** Each note's version. The path is part of it, since it may give the title. */
function versionsOf(index: NoteIndex): Map<number, string> {
  return new Map(index.hashes().map(([note, hash]) => [note, `${hash} ${index.catalog.path(note)}`]));
}

/** A note that could not be read in full may be marked private in the part that could not. */
function unreadablePaths(index: NoteIndex): Set<string> {
  return new Set(index.problems().map(({ path }) => path));
}

/** Ties one vault's passages to one model's vectors. */
export class Collection {
  readonly cache: VectorCache;
  private readonly root: string;
  /** The keys of each version's passages, which spare a search from reading the notes. */
  private keysByVersion = new Map<string, string[]>();
  private indexedRows = -1;

  constructor(root: string, folder: string) {
    this.root = root;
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

  /** Those of `notes` that lack a vector and may be given to the provider. */
  async due(index: NoteIndex, notes: number[], provider: Provider, deadline?: AbortSignal): Promise<number[]> {
    const lacking = notes
      .filter((note) => !this.keysOf(index, note)?.every((key) => !key || this.cache.rows.has(key)))
      .map((note) => index.note(note))
      .filter(({ review }) => review !== 'held');
    const open = lacking.filter((note) => !note.private && !index.derived(unreadablePaths).has(note.path));
    const takesAll = open.length < lacking.length && (await provider.isLocal(deadline));
    return (takesAll ? lacking : open).map(({ number }) => number);
  }

  /** Reads the notes, and gives the texts that have no vector, by their keys. */
  missingTexts(index: NoteIndex, notes: number[]): Map<string, string> {
    const missing = new Map<string, string>();
    for (const note of notes) {
      const keys = passageTexts(this.root, index, note)?.map((text) => {
        const key = text && keyOf(text);
        if (key && !this.cache.rows.has(key)) missing.set(key, text);
        return key;
      });
      if (keys) this.keysByVersion.set(index.derived(versionsOf).get(note) ?? '', keys);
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
