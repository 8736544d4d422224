import type { SeenNote } from '../gate/cleared.ts';
import type { View } from '../gate/view.ts';
import type { IndexedNote } from '../index/note-index.ts';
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

export function startOf({ validFrom, created }: IndexedNote): number | undefined {
  return validFrom ?? created;
}

/** A test for what was true at the end of a period: begun, and neither expired, replaced nor retracted. */
export function trueAt(current: View, moment: number): (note: IndexedNote) => boolean {
  const replacedAt = new Map<number, number>();
  for (const [{ number }, successor] of replacements(current)) {
    const start = startOf(successor);
    if (start !== undefined) replacedAt.set(number, Math.min(start, replacedAt.get(number) ?? start));
  }
  return (note) => {
    const end =
      note.validTo ?? replacedAt.get(note.number) ?? (note.status === 'superseded' ? (note.updated ?? 0) : moment);
    return note.status !== 'retracted' && (startOf(note) ?? 0) < moment && end >= moment;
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
