import type { SeenNote } from '../gate/cleared.ts';
import type { View } from '../gate/view.ts';
import type { IndexedNote } from '../index/note-index.ts';
import type { DateKey } from '../note/summary.ts';
import { edgesOf } from './link-graph.ts';

/** Each pair of a note and the note that replaced it, as either of them says. A proposal replaces nothing yet. */
function replacements(current: View): [old: IndexedNote, successor: IndexedNote][] {
  const noteAt = (path = ''): IndexedNote[] => {
    const number = current.tree.byPath.get(path)?.number ?? -1;
    return number >= 0 ? [current.index.note(number)] : [];
  };
  return edgesOf(current).flatMap(({ from, to, property }): [IndexedNote, IndexedNote][] => {
    if (property !== 'supersedes' && property !== 'superseded_by') return [];
    const [old, successor] = (property === 'supersedes' ? [to, from] : [from, to]).flatMap(noteAt);
    return old && successor && successor.review !== 'held' ? [[old, successor]] : [];
  });
}

/** Gives one of a note's dates as a moment. */
export type DateReader = (note: IndexedNote, key: DateKey) => number | undefined;

const inUtc: DateReader = (note, key) => note[key];

export function startOf(note: IndexedNote, read: DateReader = inUtc): number | undefined {
  return read(note, 'validFrom') ?? read(note, 'created');
}

/** When a note held. `to` is the first moment at which it did not, and is absent if nothing ends it. */
export interface Lifetime {
  from?: number;
  to?: number;
  /** Whether it took the place of a note that was once true, and that the reader may see. */
  isReplacement: boolean;
}

export function lifetimes(current: View, read: DateReader = inUtc): (note: IndexedNote) => Lifetime {
  const replacedAt = new Map<number, number>();
  const successors = new Set<number>();
  for (const [old, successor] of replacements(current)) {
    const start = startOf(successor, read);
    if (start !== undefined) replacedAt.set(old.number, Math.min(start, replacedAt.get(old.number) ?? start));
    if (old.status !== 'retracted' && current.canSee(old)) successors.add(successor.number);
  }
  return (note) => {
    const retiredAt = note.status === 'superseded' ? (read(note, 'updated') ?? 0) : undefined;
    const to = read(note, 'validTo') ?? replacedAt.get(note.number) ?? retiredAt;
    return { from: startOf(note, read), to, isReplacement: successors.has(note.number) };
  };
}

/** A test for what was true at the end of a period: begun, and neither expired, replaced nor retracted. */
export function trueAt(current: View, moment: number, read?: DateReader): (note: IndexedNote) => boolean {
  const lifetimeOf = lifetimes(current, read);
  return (note) => {
    const { from = 0, to = moment } = lifetimeOf(note);
    return note.status !== 'retracted' && from < moment && to >= moment;
  };
}

/** The notes that a note replaced and that replaced it, oldest first; empty if there are none. */
export function chainOf(current: View, path: string): SeenNote[] {
  const pairs = replacements(current).filter((pair) => pair.every(current.canSee));
  const follow = (from: 0 | 1): IndexedNote[] => {
    const found = new Set(pairs.flat().filter((note) => note.path === path));
    for (const note of found)
      for (const pair of pairs) if (pair[from] === note) found.add(pair[1 - from] as IndexedNote);
    return [...found];
  };
  return [...new Set([...follow(1).reverse(), ...follow(0)])].map(({ number }) => current.note(number));
}
