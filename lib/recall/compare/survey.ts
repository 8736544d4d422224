import { compareText } from '../../base/fold.ts';
import type { View } from '../../store/gate/view.ts';
import type { IndexedNote } from '../../store/index/note-index.ts';
import { isCurrent } from '../../store/note/summary.ts';
import type { Store } from '../../store/store.ts';
import type { Project } from '../projects/project.ts';
import { visibleBody } from '../search/similar.ts';

/** What every check of `tidy` works from. */
export interface Survey {
  store: Store;
  view: View;
  /** The notes in use, in the order of their paths. */
  notes: IndexedNote[];
  /** Those of them that claim something, as opposed to conversations, tasks and the like. */
  knowledge: IndexedNote[];
  project?: Project;
  now: number;
}

const NO_CLAIM = ['session', 'digest', 'task', 'template', 'project', 'scratch'];

export function makesClaims({ type }: { type: string }): boolean {
  return !NO_CLAIM.includes(type);
}

export function surveyOf(store: Store, view: View, project?: Project): Survey {
  const notes = view.index.notes().filter((note) => view.canSee(note) && isCurrent(note) && note.type !== 'template');
  notes.sort((a, b) => compareText(a.path, b.path));
  return { store, view, notes, knowledge: notes.filter(makesClaims), project, now: Date.now() };
}

export function bodyIn({ store, view }: Survey, { number }: IndexedNote): string {
  return visibleBody(view.index, (path) => store.read(path), number);
}

/** A note's own words, without the headings and embeds that notes from one template share. */
export function claimOf(survey: Survey, note: IndexedNote): string {
  return bodyIn(survey, note)
    .replace(/^#{1,6} .*|!\[\[.*?\]\]/gm, '')
    .trim();
}
