import { statSync } from 'node:fs';
import { compareText } from '../base/fold.ts';
import type { SeenNote } from '../store/gate/cleared.ts';
import { openNote } from '../store/gate/open.ts';
import { inRevision } from '../store/history/past-store.ts';
import type { IndexedNote } from '../store/index/note-index.ts';
import { decode } from '../store/note/encoding.ts';
import { hashOf } from '../store/note/note.ts';
import { Store } from '../store/store.ts';
import { resolveUserPath } from '../store/system/places.ts';
import { topicsOf } from './tidy/profile.ts';

export interface DiffResult {
  added: string[];
  removed: string[];
  changed: string[];
  moved: { from: string; to: string }[];
  /** Tags and title words, with how many notes had them before and after. The largest change comes first. */
  topics: { name: string; before: number; after: number }[];
}

type HashedNote = SeenNote & { hash: string };
/** The notes of one side, by path. */
type State = Map<string, HashedNote>;

const MOST_TOPICS = 20;

async function stateOf(store: Store): Promise<State> {
  const view = await store.current();
  // Of what a note says, since git may store other line ends than its file has.
  const hashOfContent = (note: SeenNote): string => {
    if (!view.censor) return hashOf(decode(store.read(note.path), note.path).text);
    const { properties, body } = openNote(store, view, note);
    return hashOf(JSON.stringify([properties, body]));
  };
  const notes = view.notes().map((note) => ({ ...note, hash: hashOfContent(note) }));
  return new Map(notes.sort((a, b) => compareText(a.path, b.path)).map((note) => [note.path, note]));
}

/** A folder is another vault. Anything else is a revision or a date of this one. */
async function stateAt(store: Store, side: string | undefined): Promise<State> {
  if (side === undefined) return stateOf(store);
  const folder = resolveUserPath(side);
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return inRevision(store, side, stateOf);
  const other = new Store(folder, {
    watch: false,
    agent: store.access.agent,
    onWarning: store.warn,
    onProgress: store.progress,
  });
  return stateOf(other).finally(() => other.close());
}

function changedTopics(before: State, after: State): DiffResult['topics'] {
  const spellings = new Map<string, string>();
  const countsIn = (state: State): Map<string, number> =>
    new Map(topicsOf([...state.values()], spellings).map(({ name, count }) => [name, count]));
  const was = countsIn(before);
  const is = countsIn(after);
  return [...new Set([...was.keys(), ...is.keys()])]
    .map((name) => ({ name, before: was.get(name) ?? 0, after: is.get(name) ?? 0 }))
    .filter((topic) => topic.before !== topic.after)
    .sort((a, b) => Math.abs(b.after - b.before) - Math.abs(a.after - a.before) || compareText(a.name, b.name));
}

/** Which notes and topics differ between two revisions or two vaults. Without `to`, the vault as it is now. */
export async function diff(store: Store, from: string, to?: string): Promise<DiffResult> {
  const before = await stateAt(store, from);
  const after = await stateAt(store, to);
  const onlyIn = (one: State, other: State): HashedNote[] => [...one.values()].filter(({ path }) => !other.has(path));
  const newcomers = new Map(onlyIn(after, before).map((note) => [note.id ?? note.hash, note.path]));
  const moved = onlyIn(before, after).flatMap(({ id, hash, path }) => {
    const destination = newcomers.get(id ?? hash);
    return destination && newcomers.delete(id ?? hash) ? [{ from: path, to: destination }] : [];
  });
  const inMove = new Set(moved.flatMap((move) => [move.from, move.to]));
  const unmoved = (notes: IndexedNote[]): string[] => notes.map(({ path }) => path).filter((path) => !inMove.has(path));
  const origins = new Map(moved.map((move) => [move.to, move.from]));
  const hasChanged = ({ path, hash }: { path: string; hash: string }): boolean => {
    const earlier = before.get(origins.get(path) ?? path);
    return earlier !== undefined && earlier.hash !== hash;
  };
  return {
    added: unmoved(onlyIn(after, before)),
    removed: unmoved(onlyIn(before, after)),
    changed: [...after.values()].filter(hasChanged).map(({ path }) => path),
    moved,
    topics: changedTopics(before, after).slice(0, MOST_TOPICS),
  };
}
