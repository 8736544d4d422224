import { findNote } from '../store/find-note.ts';
import type { Store } from '../store/store.ts';
import { Edits } from '../store/write/edits.ts';
import type { Written } from '../store/write/plan.ts';
import { write } from '../store/write/write.ts';
import { marksForChange } from './review/agent-marks.ts';
import { reinstate, retire } from './review/supersession.ts';

export interface StandingResult extends Written {
  path: string;
}

function change(
  store: Store,
  operation: string,
  name: string,
  apply: (edits: Edits, path: string) => void,
): Promise<StandingResult> {
  return write(store, operation, undefined, async () => {
    const { path, title } = await findNote(store, name);
    const edits = new Edits(store, await store.current());
    const before = edits.note(path);
    apply(edits, path);
    const marks = edits.note(path).text === before.text ? {} : await marksForChange(store, before);
    edits.set(path, marks);
    const subject = `${operation.charAt(0).toUpperCase()}${operation.slice(1)} ${title}`;
    return { subject, changes: edits.changes(), discards: 'review' in marks, result: { path } };
  });
}

/** It was never true. */
export function retract(store: Store, name: string): Promise<StandingResult> {
  return change(store, 'retract', name, (edits, path) => retire(edits, path, 'retracted'));
}

/** It may be true, but is of no more use. */
export function archive(store: Store, name: string): Promise<StandingResult> {
  return change(store, 'archive', name, (edits, path) => retire(edits, path, 'archived'));
}

export function bringBack(store: Store, name: string): Promise<StandingResult> {
  return change(store, 'restore', name, reinstate);
}

export function pin(store: Store, name: string, pinned = true): Promise<StandingResult> {
  return change(store, pinned ? 'pin' : 'unpin', name, (edits, path) =>
    edits.set(path, { pinned: pinned || undefined }),
  );
}
