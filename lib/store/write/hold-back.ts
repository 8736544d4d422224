import { join } from 'node:path';
import { lineAt } from '../../base/strings.ts';
import { readAt } from '../git/log.ts';
import { innerRepositoryOf } from '../git/repository.ts';
import { noteIdOf } from '../merge/note-id.ts';
import { decode } from '../note/encoding.ts';
import { MAX_NOTE_BYTES } from '../note/limits.ts';
import { fileNameOf } from '../note/paths.ts';
import { allowAdvice } from '../secrets/credential.ts';
import { findCredentials } from '../secrets/credentials.ts';
import { harmlessIn } from '../secrets/harmless.ts';
import type { Store } from '../store.ts';
import { readIfPresent, statOf } from '../system/files.ts';
import { filterLookup, lackingFilterAmong } from './filters.ts';
import { tooLargeAmong } from './large-files.ts';

export interface HeldBack {
  path: string;
  /** The cause and the cure. */
  reason: string;
}

function textIn(bytes: Buffer | undefined): string {
  try {
    return bytes ? decode(bytes, '').text : '';
  } catch {
    // An image or another binary file.
    return '';
  }
}

/** The files among `paths` that must not be committed as they are now. */
export async function heldBackAmong(store: Store, paths: string[]): Promise<HeldBack[]> {
  const reasons = new Map<string, string>();
  for (const path of paths) {
    const inner = innerRepositoryOf(store.root, path);
    if (inner)
      reasons.set(
        path,
        `${inner} is a repository of its own, such as a submodule. Commit and push its changes there, with git.`,
      );
  }
  const own = paths.filter((path) => !reasons.has(path));
  const removed = new RemovedFiles(store, own);
  const filters = filterLookup(store, own);
  for (const [path, reason] of await lackingFilterAmong(store, own, filters)) reasons.set(path, reason);
  for (const [path, reason] of await tooLargeAmong(store, own, filters)) reasons.set(path, reason);
  for (const [path, reason] of await newCredentialsAmong(store, own, removed)) reasons.set(path, reason);
  // If the old name went alone, the note would vanish from every other machine.
  for (const path of [...reasons.keys()]) {
    for (const from of await removed.formerNamesOf(path))
      reasons.set(from, `it was renamed to ${path}, which is held back.`);
  }
  return [...reasons].map(([path, reason]) => ({ path, reason }));
}

function textOnDisk({ root }: Store, path: string): string {
  const stats = statOf(join(root, path));
  return stats?.isFile() && stats.size <= MAX_NOTE_BYTES ? textIn(readIfPresent(join(root, path))) : '';
}

/** A credential that git has already, under this name or an old one, is no reason to hold a file back. */
async function newCredentialsAmong(store: Store, paths: string[], removed: RemovedFiles): Promise<Map<string, string>> {
  const harmless = await harmlessIn(store);
  const reasons = new Map<string, string>();
  for (const path of paths) {
    const text = textOnDisk(store, path);
    const found = findCredentials(text, harmless);
    if (found.length === 0) continue;
    const committed = [textIn(await readAt(store.root, 'HEAD', path)), ...(await removed.texts()).values()];
    const fresh = found.find(({ start, end }) => !committed.some((old) => old.includes(text.slice(start, end))));
    if (!fresh) continue;
    const cure = `Remove it, or commit the file yourself with git. ${allowAdvice(text.slice(fresh.start, fresh.end))}`;
    reasons.set(path, `line ${lineAt(text, fresh.start)} looks like a credential (${fresh.kind}). ${cure}`);
  }
  return reasons;
}

/** The files that a commit would remove. git is asked for their text only once some file is in doubt. */
class RemovedFiles {
  private readonly store: Store;
  private readonly paths: string[];
  private known?: Map<string, string>;

  constructor(store: Store, paths: string[]) {
    this.store = store;
    this.paths = paths;
  }

  async texts(): Promise<Map<string, string>> {
    if (this.known) return this.known;
    this.known = new Map();
    for (const path of this.paths.filter((other) => !statOf(join(this.store.root, other))))
      this.known.set(path, textIn(await readAt(this.store.root, 'HEAD', path)));
    return this.known;
  }

  /** By its id, its file name or its words. A wrong guess only makes a removal wait. */
  async formerNamesOf(path: string): Promise<string[]> {
    const text = textOnDisk(this.store, path);
    const id = noteIdOf(path, Buffer.from(text));
    const words = new Set(text.split(/\s+/));
    const isAlike = (old: string): boolean => {
      const oldWords = old.split(/\s+/).filter(Boolean);
      return oldWords.length > 0 && 2 * oldWords.filter((word) => words.has(word)).length >= oldWords.length;
    };
    const isSameFile = (from: string, old: string): boolean => {
      const oldId = noteIdOf(from, Buffer.from(old));
      return id && oldId ? id === oldId : fileNameOf(from) === fileNameOf(path) || isAlike(old);
    };
    return [...(await this.texts())].filter(([from, old]) => isSameFile(from, old)).map(([from]) => from);
  }
}
