import { SheafError } from '../base/errors.ts';
import { withoutBlanks } from '../engine/text/excerpt.ts';
import { findNote, notesNamed } from '../store/find-note.ts';
import type { Cleared } from '../store/gate/cleared.ts';
import { reshaped } from '../store/gate/cleared.ts';
import { openNote } from '../store/gate/open.ts';
import type { View } from '../store/gate/view.ts';
import type { NoteFile } from '../store/note/note.ts';
import { findSection } from '../store/note/sections.ts';
import type { Store } from '../store/store.ts';
import { numberedPassage, passagesOnLine, splitLine } from './passage-at.ts';
import { type Remark, remarksOn } from './usage/remarks.ts';

export interface ShowOptions {
  /** Only this heading and what is under it. */
  section?: string;
  /** Only the passage of this number, as a hit gives it. A name that ends in `:LINE` gives those on that line. */
  passage?: number;
  /** The note as it stood in this git revision, or on this date. */
  at?: string;
  /** The note as an agent, or the public, would get it. */
  as?: 'agent' | 'public';
}

export interface ShowResult {
  path: string;
  title: string;
  frontmatter: Record<string, unknown>;
  body: string;
  /** Of the whole file. Pass it to `edit` as `ifHash` to be sure that nothing changed in between. */
  hash: string;
  /** What feedback has said of it, the latest first. Only for a reader who sees the whole vault. */
  remarks?: Remark[];
}

export async function show(store: Store, name: string, options: ShowOptions = {}): Promise<Cleared<ShowResult>> {
  const { section, passage, at, as: audience } = options;
  if (section !== undefined && passage !== undefined)
    throw new SheafError('usage', 'A section and a passage were both asked for.', 'Give one of them.');
  if (audience !== undefined) return showAs(store, name, audience, { section, passage, at });
  if (at !== undefined) return showAt(store, name, at, { section, passage });
  return showIn(store, await store.current(), name, options);
}

async function showIn(store: Store, view: View, name: string, options: ShowOptions): Promise<Cleared<ShowResult>> {
  const [bare, line] = splitLine(store, view, name);
  const note = await findNote(store, bare, view);
  const whole = shown(store, openNote(store, view, note), options.section);
  const { passage } = options;
  if (options.section !== undefined) return whole;
  if ((passage ?? line) === undefined) return reshaped(whole, (rest) => ({ ...rest, ...remarksOn(store, view, note) }));
  const body =
    passage === undefined ? passagesOnLine(view, note, line as number) : numberedPassage(view, note, passage);
  return reshaped(whole, (rest) => ({ ...rest, body: withoutBlanks(body).replace(/^\s*\n|[ \t]+$/g, '') }));
}

async function showAs(
  store: Store,
  name: string,
  audience: string,
  options: ShowOptions,
): Promise<Cleared<ShowResult>> {
  if (audience !== 'agent' && audience !== 'public')
    throw new SheafError('usage', `There is no audience "${audience}".`, 'Use agent or public.');
  if (audience === 'public' && options.at !== undefined)
    throw new SheafError('usage', 'The public gets no past versions.', 'Leave out --at.');
  const [bare, line] = splitLine(store, await store.current(), name);
  const { path, number } = await findNote(store, bare);
  const place = line === undefined ? path : `${path}:${line}`;
  const agent = store.as({ agent: true });
  const view = await (audience === 'agent' ? agent.current() : store.viewFor('public'));
  const reason = view.whyHidden(view.index.note(view.tree.byPath.get(path)?.number ?? number));
  if (reason)
    throw new SheafError(
      'forbidden',
      `${audience === 'agent' ? 'An agent' : 'The public'} gets nothing of ${path}: ${reason}.`,
      'To show it to them, remove that mark or setting. sheaf doctor explains an unclear one.',
    );
  if (audience === 'agent') return show(agent, place, options);
  return showIn(store, view, place, options);
}

function shown(store: Store, note: Cleared<NoteFile>, section?: string): Cleared<ShowResult> {
  if (note.problem) store.warn(`${note.path}: ${note.problem}.`);
  if (note.guessedEncoding) {
    store.warn(
      `${note.path} is not UTF-8 and was read as ${note.guessedEncoding}. If it looks wrong, save it as UTF-8.`,
    );
  } else if (note.text.includes('\ufffd')) {
    store.warn(`${note.path} has damaged characters, shown as \ufffd.`);
  }
  const range = section === undefined ? undefined : findSection(note, section);
  return reshaped(note, ({ path, summary, properties, body, hash }) => ({
    path,
    title: summary.title,
    frontmatter: properties,
    body: body.slice(range?.start, range?.end),
    hash,
  }));
}

/** A note that exists now is followed back through its moves. Any other name is looked up in the revision. */
async function showAt(store: Store, name: string, at: string, part: ShowOptions): Promise<Cleared<ShowResult>> {
  const [{ inRevision }, { historyOf }] = await Promise.all([
    import('../store/history/past-store.ts'),
    import('../store/history/note-history.ts'),
  ]);
  store.requireRepository();
  const [known, ...others] = notesNamed(store, await store.current(), name);
  if (known && others.length === 0) {
    const names = new Set((await historyOf(store, known.path)).flatMap(({ files }) => files.map(({ path }) => path)));
    const showAny = async (past: Store): Promise<Cleared<ShowResult> | undefined> => {
      const { tree } = await past.current();
      const path = [...names].find((candidate) => tree.byPath.has(candidate));
      return path === undefined ? undefined : show(past, path, part);
    };
    const found = await inRevision(store, at, showAny, (path) => names.has(path));
    if (found) return found;
  }
  return inRevision(store, at, (past) => show(past, name, part));
}
