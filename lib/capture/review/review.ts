import { asSimilar, neighboursOf, type SimilarNote } from '../../recall/search/similar.ts';
import { findNote } from '../../store/find-note.ts';
import { unifiedDiff } from '../../store/merge/unified-diff.ts';
import type { Store } from '../../store/store.ts';
import { Edits, withProperties } from '../../store/write/edits.ts';
import { withCopyApplied } from './conflicts.ts';
import { assertMayReview } from './decide.ts';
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
}

const WORTH_SHOWING = 0.25;

export async function list(store: Store, filter: QueueFilter = {}): Promise<{ notes: QueuedNote[] }> {
  return { notes: queueOf(await store.current(), filter) };
}

/** All that a reviewer needs to judge one note. */
export async function show(store: Store, name: string): Promise<ReviewItem> {
  assertMayReview(store);
  const found = await findNote(store.reviewing(), name);
  const current = await store.current();
  const edits = new Edits(store, current);
  const note = edits.note(found.path);
  const item = queued(found, note.properties);
  const [clashed] = edits.linked(note, 'conflict_of');
  const [[keep], retired] = [edits.linked(note, 'keep'), edits.linked(note, 'retire')];
  const replaced = edits.linked(note, 'supersedes');
  const neighbours = neighboursOf({ title: found.title, body: note.visible }, current);
  const similar = asSimilar(
    neighbours.filter((other) => ![found.path, clashed].includes(other.note.path)),
    WORTH_SHOWING,
  );
  const compare = (path: string, before: string, after: string): ReviewItem['comparison'] => ({
    path,
    before,
    after,
    diff: unifiedDiff(before, after),
  });
  let comparison: ReviewItem['comparison'];
  if (clashed) {
    comparison = compare(clashed, edits.note(clashed).text, await withCopyApplied(edits, note, edits.note(clashed)));
  } else if (item.reason === 'changed') {
    comparison = compare(
      found.path,
      (await approvedVersion(store, found.path))?.text ?? '',
      withProperties(note.text, { review: undefined, changed_by: undefined }, note.path),
    );
  } else if (keep && retired[0]) {
    comparison = compare(retired[0], edits.note(retired[0]).body, edits.note(keep).body);
  } else if (replaced[0]) {
    comparison = compare(replaced[0], replaced.map((path) => edits.note(path).body).join('\n'), note.body);
  }
  return { ...item, text: note.text, hash: current.index.hash(found.number) ?? '', comparison, similar };
}
