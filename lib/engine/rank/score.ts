import { type Clause, clausesOf } from './clauses.ts';
import { constraintsOf } from './constraints.ts';
import type { Corpus, Postings } from './corpus.ts';
import { leadersOf } from './leaders.ts';
import { readClosely } from './passages.ts';
import { planOf, type Want } from './plan.ts';
import type { Query } from './query.ts';
import { FULL_WEIGHT } from './weights.ts';

export interface Ranked {
  note: number;
  score: number;
  /** The number of its best passage. */
  passage: number;
  /** What each signal added to the score. */
  signals: Record<string, number>;
}

export interface Ranking {
  ranked: Ranked[];
  clauses: Clause[];
}

export interface RankOptions {
  limit: number;
  /** Applied before the limit, so that weak matches inside a filter are found. */
  accept?: (note: number) => boolean;
  /** The query's plan, for a caller that needed it sooner. */
  plan?: Want[];
  /** How many of the best notes are read closely. */
  depth?: number;
}

/** Only this many of the best notes earn passage and proximity scores. Fixed, so the order never depends on the limit. */
const CLOSE_READING_DEPTH = 20;
/** How many notes are weighed by more than their words, and so many were read closely in index format 1. */
export const LEADERS = 40;
const PASSAGE_SHARE = 0.25;
const PROXIMITY_SHARE = 0.3;

/** The shared scorer: BM25F over whole notes, then the best passage and word proximity for the leaders. */
export function rank(query: Query, corpus: Corpus, options: RankOptions): Ranking {
  const {
    limit,
    accept,
    plan = planOf(query, corpus),
    depth = corpus.isPlain ? LEADERS : CLOSE_READING_DEPTH,
  } = options;
  const clauses = clausesOf(plan, corpus);
  const satisfies = constraintsOf(query, corpus);
  const passes = accept ? (note: number): boolean => accept(note) && satisfies(note) : satisfies;
  const leaders = leadersOf(clauses, corpus, Math.max(limit, depth), passes);
  const ranked = leaders.map((note, place) => scoreOne(clauses, note, place < depth));
  return { ranked: byScore(ranked, corpus).slice(0, limit), clauses };
}

/** One note's score, by signal. */
export function scoreOne(clauses: Clause[], note: number, earnsCloseReading = true): Ranked {
  const { passage, passageScore, proximityScore } = readClosely(clauses, note);
  const earns = Number(earnsCloseReading);
  const signals = {
    fields: 0,
    relatives: 0,
    synonyms: 0,
    passage: earns * PASSAGE_SHARE * passageScore,
    proximity: earns * PROXIMITY_SHARE * proximityScore,
  };
  for (const { postings, shares, worth, synonymOf } of clauses) {
    let best = 0;
    let bestShare = 1;
    for (let at = 0; at < postings.length; at++) {
      const share = shares[at] as number;
      const weight = share * FULL_WEIGHT > best ? share * (postings[at] as Postings).weightIn(note) : 0;
      if (weight <= best) continue;
      best = weight;
      bestShare = share;
    }
    const signal = bestShare < 1 ? 'relatives' : 'fields';
    signals[synonymOf ? 'synonyms' : signal] += (worth * best) / FULL_WEIGHT;
  }
  const score = signals.fields + signals.relatives + signals.synonyms + signals.passage + signals.proximity;
  return { note, passage, signals, score };
}

export function byScore(ranked: Ranked[], corpus: Corpus): Ranked[] {
  return ranked.sort((a, b) => b.score - a.score || corpus.compare(a.note, b.note));
}

/** What each term of the query is worth, for choosing and highlighting snippets. */
export function termWorths(clauses: Clause[]): Map<string, number> {
  return new Map(
    clauses.flatMap(({ terms, shares, worth }) =>
      terms.map((term, at) => [term, worth * (shares[at] as number)] as const),
    ),
  );
}
