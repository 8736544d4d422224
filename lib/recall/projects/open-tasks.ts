import type { IndexedNote } from '../../store/index/note-index.ts';
import { isCurrent } from '../../store/note/status.ts';

export const FINISHED: string[] = ['done', 'cancelled', 'canceled'];

/** People have many words for an open task (`todo`, `waiting`), so any status that is not an end counts. */
export function isUnfinished(note: IndexedNote): boolean {
  return note.type === 'task' && isCurrent(note) && !FINISHED.includes(note.status ?? '');
}
