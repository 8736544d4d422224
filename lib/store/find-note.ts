import { isAbsolute, relative } from 'node:path';
import { SheafError } from '../base/errors.ts';
import { nameKey } from '../base/fold.ts';
import type { SeenNote } from './gate/cleared.ts';
import type { View } from './gate/view.ts';
import type { IndexedNote } from './index/note-index.ts';
import { type NoteFile, parseNoteFile } from './note/note.ts';
import { fileNameOf, withoutExtension } from './note/paths.ts';
import { isCurrent } from './note/status.ts';
import type { Store } from './store.ts';

/** A path as the user typed it, in the vault's own form. */
export function vaultPath(store: Store, typed: string): string {
  const inside = isAbsolute(typed) ? relative(store.root, typed) : typed;
  return inside.replaceAll('\\', '/').replace(/^(?:\.\/)+/, '');
}

/** The notes that a name could mean, by the first rule that fits any: path, id, title or file name, alias. */
export function notesNamed(store: Store, view: View, name: string): SeenNote[] {
  const isLikely = (note: IndexedNote): boolean =>
    store.access.reviewing ? note.review !== undefined : isCurrent(note) && note.type !== 'template';
  const bare = name.trim().replace(/^\[\[([^|#]*).*\]\]$/, '$1');
  const path = vaultPath(store, bare);
  const exact = [name, path, `${path}.md`].map((form) => view.noteAt(form)).find(Boolean);
  if (exact) return [exact];
  const [key, pathKey] = [nameKey(bare), nameKey(withoutExtension(path))];
  const rules: ((note: IndexedNote) => boolean)[] = [
    (note) => note.id === bare,
    (note) => nameKey(withoutExtension(note.path)) === pathKey,
    (note) => nameKey(note.title) === key || nameKey(withoutExtension(fileNameOf(note.path))) === pathKey,
    (note) => note.aliases.some((alias) => nameKey(alias) === key),
  ];
  const notes = view.notesAndHeld();
  for (const rule of rules) {
    const matches = notes.filter(rule);
    const inUse = matches.filter(isLikely);
    if (matches.length > 0) return inUse.length > 0 ? inUse : matches;
  }
  return [];
}

export function ambiguity(name: string, paths: string[]): SheafError {
  const shown = paths.toSorted().slice(0, 10).join(', ') + (paths.length > 10 ? ', …' : '');
  return new SheafError('ambiguous', `"${name}" could be ${paths.length} notes: ${shown}`, 'Name one by its path.');
}

/** The one note that an id, path, title or alias names. */
export async function findNote(store: Store, name: string, view?: View): Promise<SeenNote> {
  const current = view ?? (await store.current());
  const [note, ...others] = notesNamed(store, current, name);
  if (note && others.length === 0) return note;
  if (note)
    throw ambiguity(
      name,
      [note, ...others].map(({ path }) => path),
    );
  const reason = current.tree.skipped.get(vaultPath(store, name));
  if (reason && !current.isRestricted)
    throw new SheafError('invalid', reason, 'sheaf doctor lists the files that cannot be read.');
  const { similarTitles } = await import('./index/similar-titles.ts');
  const guesses = similarTitles(current.index, name)
    .filter(current.canSee)
    .slice(0, 3)
    .map(({ path }) => path);
  const hint =
    guesses.length > 0 ? `Did you mean ${guesses.join(' or ')}?` : 'Find it with sheaf search or sheaf list.';
  throw new SheafError('not_found', `There is no note "${name}".`, hint);
}

/** The note as it is written, for planning a change. To show one, use `openNote`. */
export function readNote(store: Store, path: string): NoteFile {
  return parseNoteFile(path, store.read(path));
}

export async function loadNote(store: Store, name: string): Promise<NoteFile> {
  return readNote(store, (await findNote(store, name)).path);
}
