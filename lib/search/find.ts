import { SheafError } from '../errors.ts';
import { type Project, projectAt } from '../projects/project.ts';
import type { Clause } from '../rank/clauses.ts';
import { listOf } from '../rank/filter.ts';
import type { Query } from '../rank/query.ts';
import { byScore, CLOSE_READING_DEPTH, type Ranked, rank } from '../rank/score.ts';
import { nameKey } from '../text/fold.ts';
import type { Store } from '../vault/store.ts';
import type { View } from '../vault/view.ts';
import { type Filter, noteFilter } from './filter.ts';

export interface FindOptions extends Filter {
  /** `keyword` is the shared scorer alone. `auto`, the default, adds the signals that need the whole vault. */
  mode?: 'keyword' | 'auto';
  /** A working directory. Its project ranks above global notes, and other projects stay out unless `project` names one. */
  cwd?: string;
  /** Let other projects in all the same. */
  allProjects?: boolean;
}

export interface Found {
  view: View;
  ranked: Ranked[];
  clauses: Clause[];
  project?: Project;
  accept(number: number): boolean;
}

/** Whether a note is global or the project's own. */
export function belongsTo(project: Project | undefined, note: { project?: string }): boolean {
  return !project || !note.project || nameKey(note.project) === nameKey(project.name);
}

/** The one ranking behind search, context and every door. */
export async function find(store: Store, query: Query, limit: number, options: FindOptions): Promise<Found> {
  const { mode = 'auto', cwd, allProjects } = options;
  if (mode !== 'auto' && mode !== 'keyword')
    throw new SheafError('usage', `There is no mode "${mode}".`, 'Use keyword or auto.');
  const view = await store.current();
  const here = await projectAt(store, view, cwd);
  const { index } = view;
  // A person who searches from some repository that the vault has never heard of means the whole vault.
  const project = here?.isKnown || store.access.agent ? here : undefined;
  const passes = noteFilter(options, view);
  const isScoped = project && !allProjects && listOf(options.project).length === 0;
  const accept = isScoped
    ? (number: number): boolean => passes(number) && belongsTo(project, index.note(number))
    : passes;
  const { ranked, clauses } = rank(query, index.corpus, { limit: Math.max(limit, CLOSE_READING_DEPTH), accept });
  const weigh = (entry: Ranked): Ranked => {
    const note = index.note(entry.note);
    const standing = { template: 0.25, session: 0.7 }[note.type] ?? 1;
    const signals = {
      ...entry.signals,
      type: entry.score * (standing - 1),
      project: project && note.project && belongsTo(project, note) ? entry.score * 0.3 : 0,
    };
    return { ...entry, signals, score: entry.score + signals.type + signals.project };
  };
  return {
    view,
    clauses,
    project,
    accept,
    ranked: (mode === 'auto' ? byScore(ranked.map(weigh), index.corpus) : ranked).slice(0, limit),
  };
}
