import { loadNote, notesNamed } from '../store/find-note.ts';
import { privateSpans } from '../store/note/private.ts';
import { blank } from '../store/note/ranges.ts';
import { findSection } from '../store/note/sections.ts';
import { stripSecretsDeep } from '../store/secrets/strip.ts';
import type { Store } from '../store/store.ts';

export interface ShowOptions {
  /** Only this heading and what is under it. */
  section?: string;
  /** The note as it stood in this git revision, or on this date. */
  at?: string;
}

export interface ShowResult {
  path: string;
  title: string;
  frontmatter: Record<string, unknown>;
  body: string;
  /** Of the whole file. Pass it to `edit` as `ifHash` to be sure that nothing changed in between. */
  hash: string;
}

export async function show(store: Store, name: string, { section, at }: ShowOptions = {}): Promise<ShowResult> {
  if (at !== undefined) return showAt(store, name, at, section);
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
  // An agent would send a private span on to its model.
  const spans = store.access.agent ? privateSpans(note.body) : [];
  const body = blank(note.body, spans).slice(range?.start, range?.end);
  return {
    path: note.path,
    title: note.summary.title,
    frontmatter: store.access.agent ? stripSecretsDeep(note.properties) : note.properties,
    body,
    hash: note.hash,
  };
}

/** A note that exists now is followed back through its moves. Any other name is looked up in the revision. */
async function showAt(store: Store, name: string, at: string, section?: string): Promise<ShowResult> {
  const [{ inRevision }, { historyOf }] = await Promise.all([
    import('../store/history/past-store.ts'),
    import('../store/history/note-history.ts'),
  ]);
  store.requireRepository();
  const [known, ...others] = notesNamed(store, await store.current(), name);
  if (known && others.length === 0) {
    const names = new Set((await historyOf(store, known.path)).flatMap(({ files }) => files.map(({ path }) => path)));
    const showAny = async (past: Store): Promise<ShowResult | undefined> => {
      const { tree } = await past.current();
      const path = [...names].find((candidate) => tree.byPath.has(candidate));
      return path === undefined ? undefined : show(past, path, { section });
    };
    const shown = await inRevision(store, at, showAny, (path) => names.has(path));
    if (shown) return shown;
  }
  return inRevision(store, at, (past) => show(past, name, { section }));
}
