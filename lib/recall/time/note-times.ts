import type { View } from '../../store/gate/view.ts';
import type { IndexedNote } from '../../store/index/note-index.ts';
import type { DateKey } from '../../store/note/summary.ts';
import { onLocalClock } from './calendar.ts';

/** One of a note's dates, as a moment. Written without a zone, it means the same day and hour wherever it is read. */
export function localDate(note: IndexedNote, key: DateKey): number | undefined {
  const time = note[key];
  return time !== undefined && note.zoneless?.includes(key) ? onLocalClock(time) : time;
}

/** When a note says that it was written, was changed and began to hold. */
export function statedTimes(note: IndexedNote): number[] {
  return (['created', 'updated', 'validFrom'] as const).flatMap((key) => localDate(note, key) ?? []);
}

/** The same, or its file's time if it says nothing. */
export function knownTimes(note: IndexedNote, { tree }: View): number[] {
  const stated = statedTimes(note);
  return stated.length > 0 ? stated : [tree.stampOf(note)?.mtime ?? 0];
}
