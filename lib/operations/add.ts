import type { IndexedNote } from '../index/note-index.ts';
import type { CurrentIndex } from '../index/vault-index.ts';
import { composeNote, setProperties } from '../note/frontmatter-edit.ts';
import { distinctNames, property, tagsOf } from '../note/properties.ts';
import { isCurrent } from '../note/summary.ts';
import { asSimilar, neighboursOf, type SimilarNote } from '../search/similar.ts';
import { nameKey } from '../text/fold.ts';
import { oneLine } from '../text/plain.ts';
import { create, folderFor, PathAllocator, rewrite } from '../vault/changes.ts';
import { type Draft, draftNote, type NoteInput } from '../vault/draft.ts';
import { readNote } from '../vault/find-note.ts';
import type { Store } from '../vault/store.ts';
import { type Plan, type Written, write } from '../vault/write.ts';

export type AddInput = NoteInput;

interface Added {
  /** For a note that was already there and has no id, its path. */
  id: string;
  path: string;
  title: string;
  /** True when a note with this title and text was already there. */
  existing: boolean;
  /** Near-duplicates. */
  similar: SimilarNote[];
}

export type AddResult = Added & Written;

export async function add(store: Store, input: AddInput): Promise<AddResult> {
  // A first index can take seconds, and is built before other writers have to wait for it.
  await store.current();
  return write(store, 'add', input, async (clean): Promise<Plan<Added>> => {
    const current = await store.current();
    const draft = draftNote(store, current, clean);
    const twin = findTwin(store, current, draft);
    if (twin) return keepTwin(store, twin, draft);
    const similar = asSimilar(neighboursOf(draft, current.index, (path) => store.read(path)));
    const path = new PathAllocator(store, current).forTitle(await folderFor(store, draft.project), draft.title);
    return {
      subject: `Add ${draft.title}`,
      changes: [create(path, composeNote(draft.properties, draft.body))],
      result: { id: draft.id, path, title: draft.title, existing: false, similar },
    };
  });
}

function findTwin(store: Store, { index }: CurrentIndex, draft: Draft): IndexedNote | undefined {
  const title = nameKey(draft.title);
  return index
    .notes()
    .find(
      (note) =>
        nameKey(note.title) === title &&
        note.type === draft.type &&
        nameKey(note.project ?? '') === nameKey(draft.project ?? '') &&
        isCurrent(note) &&
        oneLine(readNote(store, note.path).body) === oneLine(draft.body),
    );
}

/** Saying the same again adds no note, only the tags and properties that the first one lacks. */
function keepTwin(store: Store, { id, path, title }: IndexedNote, draft: Draft): Plan<Added> {
  const note = readNote(store, path);
  const isNews = ([key, value]: [string, unknown]): boolean =>
    value !== undefined &&
    !/^(?:id|title|tags|project|created|author|review)$/.test(key) &&
    property(note.properties, key) === undefined;
  const news = Object.fromEntries(Object.entries(draft.properties).filter(isNews));
  const known = tagsOf(property(note.properties, 'tags'));
  const tags = distinctNames([...known, ...draft.tags]);
  if (tags.length > known.length) news.tags = tags;
  return {
    subject: `Edit ${title}`,
    changes: [rewrite(note, setProperties(note.text, news, path))],
    result: { id: id ?? path, path, title, existing: true, similar: [] },
  };
}
