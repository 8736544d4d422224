import { existsSync, readFileSync } from 'node:fs';
import { SheafError } from '../../base/errors.ts';
import { listOf } from '../../base/lists.ts';
import { checkedCount } from '../../base/numbers.ts';
import { sessionId } from '../../capture/conversation/conversation.ts';
import { projectAt } from '../../recall/projects/project.ts';
import { type Filter, propertyFilter } from '../../recall/search/filter.ts';
import { belongsTo } from '../../recall/search/find.ts';
import { type ListedNote, listed } from '../../recall/search/listing.ts';
import { ambiguity, findNote } from '../../store/find-note.ts';
import type { SeenNote } from '../../store/gate/cleared.ts';
import type { View } from '../../store/gate/view.ts';
import type { IndexedNote } from '../../store/index/note-index.ts';
import { timestamp } from '../../store/note/dates.ts';
import { textOf } from '../../store/note/properties.ts';
import { isCurrent } from '../../store/note/status.ts';
import type { Store } from '../../store/store.ts';
import { HOOK_AGENTS } from '../hooks/formats.ts';
import { Archive, type Noted, type RecordedEdit } from './archive.ts';
import { recordsOf } from './records.ts';

export interface SessionFilter extends Filter {
  /** Only the conversations of this working directory's project, and those of none. */
  cwd?: string;
  limit?: number;
}

export interface Session extends ListedNote {
  updated?: string;
}

export function sessionOf(note: SeenNote): Session {
  return { ...listed(note), updated: note.updated === undefined ? undefined : timestamp(note.updated) };
}

/** Local text goes by id, so a visible copy of a hidden note must not open it. */
function hiddenIds({ index, canSee }: View): Set<string | undefined> {
  return new Set(index.notes().flatMap((note) => (note.id && !canSee(note) ? [note.id] : [])));
}

/** The latest first. Local text is only ever reached through these notes, so it is as hidden as they are. */
export async function sessionNotes(store: Store, view: View, filter: SessionFilter): Promise<SeenNote[]> {
  const here = listOf(filter.project).length > 0 ? undefined : await projectAt(store, view, filter.cwd);
  const project = here?.isKnown || store.access.agent ? here : undefined;
  const matches = propertyFilter({ ...filter, type: 'session' }, view);
  const hidden = hiddenIds(view);
  const time = (note: IndexedNote): number => note.updated ?? note.created ?? 0;
  return view
    .notes()
    .filter((note) => matches(note) && !hidden.has(note.id) && belongsTo(project, note))
    .filter((note) => filter.all || filter.status || isCurrent(note))
    .sort((a, b) => time(b) - time(a));
}

function hasOwnId(view: View, note: SeenNote, id: string): boolean {
  return note.type === 'session' && textOf(view.properties(note).conversation) === id;
}

/** Also takes the id that the agent or the framework itself shows for a conversation. */
async function noteNamed(store: Store, view: View, name: string): Promise<SeenNote> {
  try {
    return await findNote(store, name, view);
  } catch (error) {
    if (!(error instanceof SheafError) || error.code !== 'not_found') throw error;
    const ids = HOOK_AGENTS.map((agent) => sessionId(agent, name));
    const note = view.notes().find((other) => ids.includes(other.id ?? ''));
    const [first, ...others] = note ? [note] : view.notes().filter((other) => hasOwnId(view, other, name));
    if (first && others.length === 0) return first;
    if (first)
      throw ambiguity(
        name,
        [first, ...others].map(({ path }) => path),
      );
    throw new SheafError('not_found', `There is no conversation "${name}".`, 'sheaf session list shows them.');
  }
}

export async function sessionNamed(store: Store, view: View, name: string): Promise<SeenNote> {
  const note = await noteNamed(store, view, name);
  if (note.type === 'session' && !hiddenIds(view).has(note.id)) return note;
  throw new SheafError('invalid', `${note.path} is not a conversation.`, 'sheaf session list shows them.');
}

/** Where the user has hidden a part of a conversation's note, its full text still has that part. */
function mayReadFullText(view: View, note: SeenNote): boolean {
  return !view.censor || !view.hidesPartOf(note);
}

/** Names the conversation's full text and edits on this machine, if the reader may have them. */
export function keyOf(store: Store, view: View, note: SeenNote): string | undefined {
  return note.id && mayReadFullText(view, note)
    ? new Archive(store.root).load<Noted>('noted', note.id)?.key
    : undefined;
}

export function notHere({ path }: IndexedNote): SheafError {
  return new SheafError(
    'not_found',
    `The full text of ${path} is not on this machine.`,
    'Run sheaf session import where the conversation took place.',
  );
}

export async function* editsOf(store: Store, key: string): AsyncIterable<RecordedEdit> {
  const file = new Archive(store.root).editsFile(key);
  if (existsSync(file))
    yield* recordsOf(file, { offset: 0, skipped: 0 }) as AsyncIterable<unknown> as AsyncIterable<RecordedEdit>;
}

export async function list(store: Store, filter: SessionFilter = {}): Promise<{ sessions: Session[] }> {
  return {
    sessions: (await sessionNotes(store, await store.current(), filter))
      .slice(0, checkedCount('limit', filter.limit ?? 20))
      .map(sessionOf),
  };
}

/** The note, or with `full` all that was said. */
export async function show(
  store: Store,
  name: string,
  { full }: { full?: boolean } = {},
): Promise<Session & { text: string }> {
  const view = await store.current();
  const note = await sessionNamed(store, view, name);
  const text = full && mayReadFullText(view, note) ? fullTextOf(store, view, note) : view.body(note);
  if (text === undefined) throw notHere(note);
  return { ...sessionOf(note), text };
}

/** From the cache, or else as it was committed. Nothing if it is in neither, or the reader may not have it. */
export function fullTextOf(store: Store, view: View, note: SeenNote): string | undefined {
  if (!mayReadFullText(view, note)) return undefined;
  const key = keyOf(store, view, note);
  const parts = key ? new Archive(store.root).partFiles(key) : [];
  if (parts.length === 0) {
    const committed = (part: number): string => store.fileOf(`sessions/text/${note.id}-${part}.txt`);
    while (existsSync(committed(parts.length + 1))) parts.push(committed(parts.length + 1));
  }
  return parts.length > 0 ? parts.map((file) => readFileSync(file, 'utf8')).join('') : undefined;
}
