import { compareText } from '../../base/fold.ts';
import type { SeenNote } from '../../store/gate/cleared.ts';
import type { View } from '../../store/gate/view.ts';
import { isCurrent } from '../../store/note/status.ts';
import type { Store } from '../../store/store.ts';
import type { Project } from '../projects/project.ts';

/** What every check of `tidy` works from. */
export interface Survey {
  store: Store;
  view: View;
  /** The notes in use, in the order of their paths. */
  notes: SeenNote[];
  /** Those of them that claim something, as opposed to conversations, tasks and the like. */
  knowledge: SeenNote[];
  project?: Project;
  now: number;
}

const NO_CLAIM = ['session', 'digest', 'task', 'template', 'project', 'scratch'];

export function makesClaims({ type }: { type: string }): boolean {
  return !NO_CLAIM.includes(type);
}

export function surveyOf(store: Store, view: View, project?: Project): Survey {
  const notes = view.notes().filter((note) => isCurrent(note) && note.type !== 'template');
  notes.sort((a, b) => compareText(a.path, b.path));
  return { store, view, notes, knowledge: notes.filter(makesClaims), project, now: Date.now() };
}

/** A note's own words, without the headings and embeds that notes from one template share. */
export function claimOf({ view }: Survey, note: SeenNote): string {
  return view
    .body(note)
    .replace(/^#{1,6} .*|!\[\[.*?\]\]/gm, '')
    .trim();
}
