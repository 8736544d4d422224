import type { Clause } from '../../engine/rank/clauses.ts';
import type { Query } from '../../engine/rank/query.ts';
import type { Ranked } from '../../engine/rank/score.ts';
import type { View } from '../../store/gate/view.ts';
import type { Store } from '../../store/store.ts';
import type { Project } from '../projects/project.ts';
import type { AskedTime } from '../time/question.ts';

/** What every signal is given. No signal sees what another added, so each can be tested and switched off alone. */
export interface Evidence {
  store: Store;
  view: View;
  query: Query;
  clauses: Clause[];
  /** The shared scorer's best notes, in its order. */
  leaders: Ranked[];
  /** The best of their scores, which is the scale of what signals add. */
  top: number;
  /** Whether a note passes the filters, the phrases and the exclusions. */
  accept(note: number): boolean;
  project?: Project;
  /** What the question says about time. */
  when?: AskedTime;
}

/** What to add to each note's score. It may name notes that are not among the leaders. */
export type Shares = Map<number, number> & {
  /** The passage that earned a note its share, if the signal can tell. */
  passages?: Map<number, number>;
};

/** Evidence that a note answers. */
export type Signal = (evidence: Evidence) => Shares | Promise<Shares>;

/** What a note is like, whatever was asked: the part by which its score grows or shrinks. */
export type Prior = (evidence: Evidence) => (note: number) => number;

/** The query's own words, without forms, parts and synonyms. */
export function wordClauses({ clauses }: Evidence): Clause[] {
  return clauses.filter(({ position }) => position !== undefined);
}

export function clamp(value: number): number {
  return Math.max(0, Math.min(1, value));
}
