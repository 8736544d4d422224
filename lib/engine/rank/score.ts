import { type Clause, clausesOf } from './clauses.ts';
import { constraintsOf } from './constraints.ts';
import { type Corpus, indexOfNote, type Postings } from './corpus.ts';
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
}

/** Only this many of the best notes earn passage and proximity scores. Fixed, so the order never depends on the limit. */
export const CLOSE_READING_DEPTH = 40;
const PASSAGE_SHARE = 0.25;
const PROXIMITY_SHARE = 0.3;

/** The shared scorer: BM25F over whole notes, then the best passage and word proximity for the leaders. */
export function rank(query: Query, corpus: Corpus, { limit, accept = () => true, plan }: RankOptions): Ranking {
  const clauses = clausesOf(plan ?? planOf(query, corpus), corpus);
  const { matches, scores } = scoreFields(clauses, corpus.capacity);
  const satisfies = constraintsOf(query, corpus);
  const wanted = Math.max(limit, CLOSE_READING_DEPTH);
  const leaders = best(matches, scores, corpus, wanted, (note) => accept(note) && satisfies(note));
  const ranked = leaders.map((note, place) => scoreOne(clauses, note, place < CLOSE_READING_DEPTH));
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
      const list = postings[at] as Postings;
      const weight = (shares[at] as number) * (list.weights[indexOfNote(list, note)] ?? 0);
      if (weight <= best) continue;
      best = weight;
      bestShare = shares[at] as number;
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

function scoreFields(clauses: Clause[], capacity: number): { matches: number[]; scores: Float64Array } {
  const scores = new Float64Array(capacity);
  const matches: number[] = [];
  const add = (note: number, gain: number): void => {
    if (scores[note] === 0) matches.push(note);
    (scores[note] as number) += gain;
  };
  for (const { postings, shares, worth } of clauses) {
    // A clause counts once per note, by its strongest term.
    const credited = postings.length > 1 ? new Float64Array(capacity) : undefined;
    postings.forEach(({ notes, weights }, at) => {
      const share = shares[at] as number;
      for (let index = 0; index < notes.length; index++) {
        const note = notes[index] as number;
        const weight = share * (weights[index] as number);
        const gain = credited ? weight - (credited[note] as number) : weight;
        if (gain <= 0) continue;
        if (credited) credited[note] = weight;
        add(note, (worth * gain) / FULL_WEIGHT);
      }
    });
  }
  return { matches, scores };
}

/** The best `count` accepted notes, in order. Most notes fail the first comparison, and are never tested or sorted. */
function best(
  matches: number[],
  scores: Float64Array,
  corpus: Corpus,
  count: number,
  accept: (note: number) => boolean,
): number[] {
  const order = (a: number, b: number): number => (scores[b] as number) - (scores[a] as number) || corpus.compare(a, b);
  let kept: number[] = [];
  let floor = 0;
  for (const note of matches) {
    if ((scores[note] as number) < floor || !accept(note)) continue;
    kept.push(note);
    if (kept.length < 2 * count) continue;
    kept = kept.sort(order).slice(0, count);
    floor = scores[kept[count - 1] as number] as number;
  }
  return kept.sort(order).slice(0, count);
}
