import { realpathSync } from 'node:fs';
import { SheafError } from '../base/errors.ts';
import { nameKey } from '../base/fold.ts';
import { listOf } from '../base/lists.ts';
import { oneLine } from '../base/strings.ts';
import { contradictionBetween } from '../recall/compare/contradictions.ts';
import { makesClaims } from '../recall/compare/survey.ts';
import { cite } from '../recall/context/cites.ts';
import { checkoutAt } from '../recall/projects/identity.ts';
import { projectAt } from '../recall/projects/project.ts';
import { asSimilar, type Neighbour, neighboursOf, type SimilarNote } from '../recall/search/similar.ts';
import { findNote, readNote } from '../store/find-note.ts';
import { assertInScope, type View } from '../store/gate/view.ts';
import type { IndexedNote } from '../store/index/note-index.ts';
import { composeNote, setProperties } from '../store/note/frontmatter/edit.ts';
import type { Properties } from '../store/note/frontmatter/yaml-values.ts';
import { distinctNames, property, tagsOf } from '../store/note/properties.ts';
import { isCurrent } from '../store/note/status.ts';
import type { Store } from '../store/store.ts';
import { folderFor, PathAllocator, rewrite } from '../store/write/changes.ts';
import { Edits, linkTo } from '../store/write/edits.ts';
import type { Plan, Written } from '../store/write/plan.ts';
import { write } from '../store/write/write.ts';
import { type Draft, draftNote, type NoteInput } from './draft.ts';
import { claimProject } from './project-card.ts';
import { marksForNew, withoutReserved } from './review/agent-marks.ts';
import { claimKey, rejectedClaims } from './review/rejections.ts';
import { retire } from './review/supersession.ts';

export interface AddInput extends NoteInput {
  /** Notes that this one replaces. They are retired in the same commit. */
  supersedes?: string | string[];
  /** A working directory. Without `project`, the note belongs to that directory's project. */
  cwd?: string;
  /** Code that the note rests on, as `file` or `file:10-20` from `cwd`. It is labelled when that code changes. */
  cites?: string[];
}

interface Added {
  /** For a note that was already there and has no id, its path. */
  id: string;
  path: string;
  title: string;
  /** True when a note with this title and text was already there. */
  existing: boolean;
  /** Near-duplicates. */
  similar: SimilarNote[];
  /** Notes that it seems to contradict, and so may replace. */
  contradicts?: { path: string; text: string }[];
}

export type AddResult = Added & Written;

export async function add(store: Store, input: AddInput): Promise<AddResult> {
  // A first index can take seconds, and is built before other writers have to wait for it.
  await store.current();
  return write(store, 'add', input, async (clean): Promise<Plan<Added>> => {
    const replaced = await Promise.all(listOf(input.supersedes).map((name) => findNote(store, name)));
    const current = await store.current();
    // A replacement belongs where the note that it replaces was, and is as private.
    const named = clean.project ?? replaced[0]?.project;
    const here = named === undefined && replaced.length === 0 ? await projectAt(store, current, input.cwd) : undefined;
    const properties = { ...clean.properties, ...citesOf(input) };
    const draft = draftNote(store, current, { ...clean, properties, project: named ?? here?.name });
    assertInScope(current, draft.project);
    const others = (note: IndexedNote): boolean => !replaced.some(({ path }) => path === note.path);
    const twin = findTwin(store, current, draft);
    if (twin && replaced.length === 0) return keepTwin(store, twin, draft);
    if (twin && others(twin) && !store.access.agent) return replaceWithTwin(new Edits(store, current), twin, replaced);
    if (store.access.agent && rejectedClaims(store).has(claimKey(draft.title, draft.body))) {
      throw new SheafError('forbidden', 'The user has rejected this claim in a review.', 'Do not save it again.');
    }
    const neighbours = neighboursOf(draft, current).filter(({ note }) => others(note));
    const findings = { similar: asSimilar(neighbours), contradicts: contradicted(draft, neighbours) };
    const paths = new PathAllocator(store, current);
    const edits = new Edits(store, current);
    if (here) await claimProject(edits, paths, here);
    const path = paths.forTitle(await folderFor(store, draft.project), draft.title);
    const inherited =
      replaced.length > 0
        ? {
            supersedes: replaced.map((old) => linkTo(old.path)),
            ...(replaced.some((old) => old.private) && { private: true }),
          }
        : {};
    const frontmatter = { ...withoutReserved(store, draft.properties), ...inherited, ...(await marksForNew(store)) };
    edits.create(path, composeNote(frontmatter, draft.body));
    for (const old of replaced) retire(edits, old.path, 'superseded', path);
    return {
      subject: `Add ${draft.title}`,
      changes: edits.changes(),
      result: { id: draft.id, path, title: draft.title, existing: false, ...findings },
    };
  });
}

function contradicted(draft: Draft, neighbours: Neighbour[]): Added['contradicts'] {
  const rivals = neighbours.filter(
    ({ note }) => makesClaims(draft) && makesClaims(note) && (!note.project || note.project === draft.project),
  );
  const found = rivals.flatMap(({ note: { path, title }, body }) => {
    const [, text] = contradictionBetween(draft, { title, body }) ?? [];
    return text ? [{ path, text }] : [];
  });
  return found.length > 0 ? found : undefined;
}

function citesOf({ cites = [], cwd = process.cwd() }: AddInput): Properties {
  const top = (): string => checkoutAt(cwd)?.repository.top ?? realpathSync.native(cwd);
  return cites.length > 0 ? { cites: cites.map((given) => cite(top(), cwd, given)) } : {};
}

function findTwin(store: Store, { index, canSee }: View, draft: Draft): IndexedNote | undefined {
  const title = nameKey(draft.title);
  return index.notes().find(
    (note) =>
      nameKey(note.title) === title &&
      note.type === draft.type &&
      nameKey(note.project ?? '') === nameKey(draft.project ?? '') &&
      isCurrent(note) &&
      // An agent that cannot see its own unreviewed note must still not write it twice.
      (canSee(note) || (note.review === 'pending' && note.author === store.actor)) &&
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
    // An agent's repetition changes nothing, so that it needs no review.
    changes: store.access.agent ? [] : [rewrite(note, setProperties(note.text, news, path))],
    result: { id: id ?? path, path, title, existing: true, similar: [] },
  };
}

/** The new text is already a note, so that note becomes the replacement. */
function replaceWithTwin(edits: Edits, { id, path, title }: IndexedNote, replaced: IndexedNote[]): Plan<Added> {
  const predecessors = new Set([...edits.linked(edits.note(path), 'supersedes'), ...replaced.map((old) => old.path)]);
  edits.set(path, { supersedes: [...predecessors].map(linkTo) });
  for (const old of replaced) retire(edits, old.path, 'superseded', path);
  return {
    subject: `Supersede with ${title}`,
    changes: edits.changes(),
    result: { id: id ?? path, path, title, existing: true, similar: [] },
  };
}
