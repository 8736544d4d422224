import { posix } from 'node:path';
import { nameKey } from '../../base/fold.ts';
import { encodePath } from '../../base/paths.ts';
import { fileNameOf, folderOf, freePath } from '../../store/note/paths.ts';
import type { PublicNote } from '../build/prepare.ts';
import { pageOf } from '../build/urls.ts';

export const HOME = 'index.html';
const BUILD_FILES = ['llms.txt', 'llms-full.txt', 'manifest.json', 'index.json', HOME];

/** The URL of one output file, as seen from another. */
export function relativeUrl(from: string, to: string): string {
  const folder = posix.relative(`/${folderOf(from)}`, `/${folderOf(to)}`);
  return encodePath(posix.join(folder, fileNameOf(to)));
}

function foldersAbove(path: string): string[] {
  const folder = folderOf(path);
  return folder ? [folder, ...foldersAbove(folder)] : [];
}

/** Hands out output paths, no two of which clash where case does not count. Notes choose first. */
export class Addresses {
  /** The folder of everything that is not a note's page. */
  readonly own: string;
  /** The notes whose page is not at `pageOf` their path. */
  readonly moved = new Map<string, string>();
  private readonly files = new Set(BUILD_FILES);
  private readonly folders = new Set<string>();

  constructor(notes: PublicNote[]) {
    const home =
      notes.find(({ path }) => pageOf(path) === HOME) ?? notes.find(({ path }) => nameKey(pageOf(path)) === HOME);
    if (home && pageOf(home.path) !== HOME) this.moved.set(home.path, HOME);
    const clashing = notes.filter((note) => note !== home && !this.claim(pageOf(note.path)));
    for (const { path } of clashing) {
      const page = pageOf(path);
      this.moved.set(path, this.claimLike(this.isBelowFile(page) ? fileNameOf(page) : page));
    }
    this.own = 'site';
    for (let number = 2; this.folders.has(this.own); number++) this.own = `site-${number}`;
  }

  pageOf(path: string): string {
    return this.moved.get(path) ?? pageOf(path);
  }

  /** Takes the path if it is free. */
  claim(path: string): boolean {
    if (this.isTaken(path) || this.isBelowFile(path)) return false;
    this.files.add(nameKey(path));
    for (const folder of foldersAbove(nameKey(path))) this.folders.add(folder);
    return true;
  }

  /** A new file in a folder of the site's own, with a name that every host and system accepts. */
  claimOwn(folder: string, name: string, extension: string): string {
    const words = nameKey(name).match(/[\p{L}\p{N}\p{M}]+/gu) ?? ['untitled'];
    const stem = [...words.join('-')].slice(0, 50).join('');
    return this.claimLike(
      `${this.own}/${folder}/${stem.replace(/^(con|prn|aux|nul|com\d|lpt\d)$/, '$1_')}${extension}`,
    );
  }

  private claimLike(wanted: string): string {
    const path = freePath(wanted, (candidate) => this.isTaken(candidate));
    this.claim(path);
    return path;
  }

  private isTaken(path: string): boolean {
    return this.files.has(nameKey(path)) || this.folders.has(nameKey(path));
  }

  private isBelowFile(path: string): boolean {
    return foldersAbove(nameKey(path)).some((folder) => this.files.has(folder));
  }
}
