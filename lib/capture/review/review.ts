import { asSimilar, neighboursOf, type SimilarNote } from '../../recall/search/similar.ts';
import { type Remark, remarksOn } from '../../recall/usage/remarks.ts';
import { findNote } from '../../store/find-note.ts';
import { openNote } from '../../store/gate/open.ts';
import { unifiedDiff } from '../../store/merge/unified-diff.ts';
import type { Note } from '../../store/note/note.ts';
import type { Store } from '../../store/store.ts';
import { Edits, withProperties } from '../../store/write/edits.ts';
import { clashedWith, withCopyApplied } from './conflicts.ts';
import { whyUnmergeable } from './decide.ts';
import type { Reason } from './queue.ts';
import { type QueuedNote, type QueueFilter, queued, queueOf } from './queue.ts';
import { approvedVersion } from './versions.ts';

export { approve, merge, reject } from './decide.ts';

export interface ReviewItem extends QueuedNote {
  /** The whole file. */
  text: string;
  /** To be sure, with `If-Match`, that a verdict is on the text that was read. */
  hash: string;
  /** For a change, a conflict or a replacement: the note that it affects, as it is and as approval would leave it. */
  comparison?: { path: string; before: string; after: string; diff: string };
  similar: SimilarNote[];
  /** What `merge` does: keep both sides of a clash, or add it to a note that is named. Absent if it cannot be merged. */
  merges?: 'both sides' | 'into a note';
  /** It is a conflict copy of a note that is gone, and may be all that is left of it. */
  isOrphan?: boolean;
  /** What feedback has said of it, such as why it was called wrong. */
  remarks?: Remark[];
}

const WORTH_SHOWING = 0.25;

export async function list(store: Store, filter: QueueFilter = {}): Promise<{ notes: QueuedNote[] }> {
  return { notes: queueOf(await store.current(), filter) };
}

/** All that a reviewer needs to judge one note. */
export async function show(store: Store, name: string): Promise<ReviewItem> {
  const found = await findNote(store.reviewing(), name);
  const current = await store.current();
  const note = openNote(store, current, found);
  const edits = new Edits(store, current);
  const clashed = clashedWith(edits, note);
  const neighbours = neighboursOf({ title: found.title, body: note.visible }, current);
  const similar = asSimilar(
    neighbours.filter((other) => ![found.path, clashed].includes(other.note.path)),
    WORTH_SHOWING,
  );
  const item = queued(found, note.properties);
  // A comparison is of whole texts, past ones included.
  const comparison = current.censor ? undefined : await comparisonFor(edits, note, item.reason);
  const mergesInto = whyUnmergeable(note) ? undefined : 'into a note';
  const merges = clashed ? 'both sides' : mergesInto;
  const isOrphan = (found.isConflictCopy && !clashed) || undefined;
  const said = remarksOn(store, current, found);
  return { ...item, text: note.text, hash: note.hash, comparison, similar, merges, isOrphan, ...said };
}

async function comparisonFor(edits: Edits, note: Note, reason: Reason): Promise<ReviewItem['comparison']> {
  const compare = (path: string, before: string, after: string): ReviewItem['comparison'] => ({
    path,
    before,
    after,
    diff: unifiedDiff(before, after),
  });
  const clashed = clashedWith(edits, note);
  if (clashed)
    return compare(clashed, edits.note(clashed).text, await withCopyApplied(edits, note, edits.note(clashed)));
  if (reason === 'conflict') return undefined;
  if (reason === 'changed') {
    const approved = await approvedVersion(edits.store, note.path);
    const changed = withProperties(note.text, { review: undefined, changed_by: undefined }, note.path);
    return compare(note.path, approved?.text ?? '', changed);
  }
  const [[keep], [retired]] = [edits.linked(note, 'keep'), edits.linked(note, 'retire')];
  if (keep && retired) return compare(retired, edits.note(retired).body, edits.note(keep).body);
  const replaced = edits.linked(note, 'supersedes');
  const before = replaced.map((path) => edits.note(path).body).join('\n');
  return replaced[0] ? compare(replaced[0], before, note.body) : undefined;
}
