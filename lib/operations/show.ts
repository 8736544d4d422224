import { findSection } from '../note/sections.ts';
import { loadNote } from '../vault/find-note.ts';
import type { Store } from '../vault/store.ts';

export interface ShowOptions {
  /** Only this heading and what is under it. */
  section?: string;
}

export interface ShowResult {
  path: string;
  title: string;
  frontmatter: Record<string, unknown>;
  body: string;
  /** Of the whole file. Pass it to `edit` as `ifHash` to be sure that nothing changed in between. */
  hash: string;
}

export async function show(store: Store, name: string, { section }: ShowOptions = {}): Promise<ShowResult> {
  const note = await loadNote(store, name);
  if (note.problem) store.warn(`${note.path}: ${note.problem}.`);
  if (note.guessedEncoding) {
    store.warn(
      `${note.path} is not UTF-8 and was read as ${note.guessedEncoding}. If it looks wrong, save it as UTF-8.`,
    );
  } else if (note.text.includes('\ufffd')) {
    store.warn(`${note.path} has damaged characters, shown as \ufffd.`);
  }
  const range = section === undefined ? undefined : findSection(note, section);
  const body = note.body.slice(range?.start, range?.end);
  return { path: note.path, title: note.summary.title, frontmatter: note.properties, body, hash: note.hash };
}
