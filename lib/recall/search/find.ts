import { asWarning, SheafError } from '../../base/errors.ts';
import { nameKey } from '../../base/fold.ts';
import { listOf } from '../../base/lists.ts';
import type { Clause } from '../../engine/rank/clauses.ts';
import { constraintsOf, withFlagsAsText } from '../../engine/rank/constraints.ts';
import type { Query } from '../../engine/rank/query.ts';
import { byScore, LEADERS, type Ranked, rank } from '../../engine/rank/score.ts';
import { withSynonyms } from '../../engine/rank/synonyms.ts';
import type { View } from '../../store/gate/view.ts';
import { synonymGroups } from '../../store/settings/config.ts';
import type { Store } from '../../store/store.ts';
import { type Project, projectAt } from '../projects/project.ts';
import { diversified } from '../signals/diversity.ts';
import { applySignals, assertSwitchable } from '../signals/pipeline.ts';
import { steering } from '../signals/priors.ts';
import { type AsOf, asOfOption, asOfPeriod } from '../time/as-of.ts';
import { notesOfTime } from '../time/notes-of-time.ts';
import { timeAskedIn } from '../time/question.ts';
import { choosesStanding, type Filter, noteFilter } from './filter.ts';
import { claimTerms } from './similar.ts';

export interface FindOptions extends Filter {
  /** `keyword` is the shared scorer alone. `auto`, the default, adds the signals that need the whole vault. */
  mode?: 'keyword' | 'auto';
  /** A working directory. Its project ranks above global notes, and other projects stay out unless `project` names one. */
  cwd?: string;
  /** Let other projects in all the same. */
  allProjects?: boolean;
  /** Topics to lift and to lower. */
  boost?: string | string[];
  suppress?: string | string[];
  /** Lower the notes that repeat a better one. */
  diverse?: boolean;
  /** Signals to leave out, by their names in `explain`. */
  off?: string | string[];
}

export interface Found {
  view: View;
  ranked: Ranked[];
  clauses: Clause[];
  project?: Project;
  accept(number: number): boolean;
  /** The time at which the notes held, from the option or else from the question. */
  asOf?: AsOf;
  /** Whether the question is only about a time. `ranked` is then a list of that time's notes, newest first. */
  isOnlyTime: boolean;
  /** The query without its time phrase. */
  subject: Query;
}

/** Whether a note is global or the project's own. */
export function belongsTo(project: Pick<Project, 'name'> | undefined, note: { project?: string }): boolean {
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
  const off = listOf(options.off);
  assertSwitchable(off);
  const when = mode === 'auto' && !off.includes('time') ? await timeAskedIn(query) : undefined;
  const asOf = (await asOfOption(options.asOf)) ?? (choosesStanding(options) ? undefined : asOfPeriod(when?.stoodIn));
  const passes = noteFilter(options, view, asOf);
  const isScoped = project && !allProjects && listOf(options.project).length === 0;
  const accept = isScoped
    ? (number: number): boolean => passes(number) && belongsTo(project, index.note(number))
    : passes;
  const found = { view, project, accept, asOf, isOnlyTime: Boolean(when?.isOnlyTime), subject: when?.subject ?? query };
  if (when?.isOnlyTime) return { ...found, ...notesOfTime(query, when, view, { limit, accept }) };
  const meant = withFlagsAsText(query, index.corpus, accept);
  const asked = off.includes('synonyms') ? meant : withSynonyms(meant, await synonymsOf(store));
  const { ranked: scored, clauses } = rank(asked, index.corpus, {
    limit: mode === 'auto' || off.length > 0 ? Math.max(limit, LEADERS) : limit,
    depth: mode === 'auto' ? LEADERS : undefined,
    accept,
  });
  let ranked =
    off.length > 0
      ? byScore(
          scored.map((entry) => withoutShares(entry, off)),
          index.corpus,
        )
      : scored;
  if (mode === 'auto') {
    const satisfies = constraintsOf(asked, index.corpus);
    const leaders = ranked.slice(0, LEADERS);
    const evidence = {
      store,
      view,
      project,
      query: asked,
      when,
      clauses,
      leaders,
      top: leaders[0]?.score ?? 1,
      accept: (note: number) => accept(note) && satisfies(note),
    };
    ranked = await applySignals(evidence, ranked, off, {
      steering: steering(listOf(options.boost), listOf(options.suppress)),
    });
  }
  if (options.diverse) {
    const termsOf = ({ note, passage }: Ranked): Set<string> =>
      claimTerms(view.note(note).title, view.passage(view.note(note), passage).text);
    ranked = diversified(ranked.slice(0, Math.min(2 * limit, limit + 10)), termsOf);
  }
  return { ...found, clauses, ranked: ranked.slice(0, limit) };
}

function withoutShares(entry: Ranked, off: string[]): Ranked {
  const kept = Object.entries(entry.signals).filter(([signal]) => !off.includes(signal));
  return { ...entry, signals: Object.fromEntries(kept), score: kept.reduce((sum, [, share]) => sum + share, 0) };
}

/** A search does not fail on broken settings, since it is how one looks for the cure. */
export async function synonymsOf(store: Store): Promise<string[][]> {
  try {
    return synonymGroups((await store.config()).synonyms);
  } catch (error) {
    store.warn(asWarning(error));
    return [];
  }
}
