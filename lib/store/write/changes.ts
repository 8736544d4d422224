import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { SheafError } from '../../base/errors.ts';
import { nameKey } from '../../base/fold.ts';
import type { View } from '../gate/view.ts';
import { encodeLike } from '../note/encoding.ts';
import { readFrontmatter } from '../note/frontmatter/read.ts';
import type { NoteFile } from '../note/note.ts';
import { freePath, joinPath, safeName } from '../note/paths.ts';
import type { Store } from '../store.ts';
import type { Change } from './plan.ts';

/** Gives a note new text, in the encoding and line ends that it has. */
export function rewrite(note: NoteFile, text: string): Change & { bytes: Buffer } {
  if (!note.problem) assertReadable(note.path, text);
  return {
    path: note.path,
    before: note.bytes,
    bytes: text === note.text ? note.bytes : encodeLike(note.bytes, text, note.path),
  };
}

export function create(path: string, text: string): Change & { bytes: Buffer } {
  assertReadable(path, text);
  return { path, bytes: Buffer.from(text) };
}

function assertReadable(path: string, text: string): void {
  const problem = text.includes('\0') ? 'it holds binary data' : readFrontmatter(text).problem;
  if (problem)
    throw new SheafError('invalid', `${path} was not written, because ${problem}.`, 'Mend the text and try again.');
}

/** A name that is unique across machines and sorts by time. */
export function newId(): string {
  const random = Math.floor(Math.random() * 36 ** 7);
  return Date.now().toString(36) + random.toString(36).padStart(7, '0');
}

/** Hands out paths that no file has, in any letter case, since on macOS and Windows those would be one file. */
export class PathAllocator {
  private readonly root: string;
  private readonly taken = new Map<string, string>();

  constructor(store: Store, { tree }: Pick<View, 'tree'>) {
    this.root = store.root;
    for (const { path } of tree.entries) this.taken.set(nameKey(path), path);
  }

  forTitle(folder: string, title: string): string {
    return this.claim(joinPath(folder, `${safeName(title)}.md`));
  }

  claim(wanted: string): string {
    const folders = wanted.split('/');
    const name = folders.pop() ?? '';
    // A folder that exists keeps its own spelling.
    const folder = folders.reduce((above, part) => this.remember(joinPath(above, part)), '');
    const path = freePath(
      joinPath(folder, name),
      (other) => this.taken.has(nameKey(other)) || existsSync(join(this.root, other)),
    );
    return this.remember(path);
  }

  private remember(path: string): string {
    const known = this.taken.get(nameKey(path));
    if (known === undefined) this.taken.set(nameKey(path), path);
    return known ?? path;
  }
}

/** Where a new note of a project, or of none, belongs. */
export async function folderFor(store: Store, project: string | undefined): Promise<string> {
  if (project) return `projects/${safeName(project)}`;
  const { folder = 'notes' } = await store.config();
  return folder
    .split(/[\\/]/)
    .filter((part) => part && part !== '.')
    .map(safeName)
    .join('/');
}
