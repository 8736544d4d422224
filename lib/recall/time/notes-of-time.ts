import { nameKey } from '../../base/fold.ts';
import { constraintsOf } from '../../engine/rank/constraints.ts';
import { parseQuery, type Query } from '../../engine/rank/query.ts';
import { type Ranked, type Ranking, rank } from '../../engine/rank/score.ts';
import type { View } from '../../store/gate/view.ts';
import { knownTimes } from './note-times.ts';
import type { AskedTime } from './question.ts';

/**
 * Answers a question that is only about a time: the notes of that time, newest first. Notes that name a date such as
 * "Q3" follow. One that says "yesterday" means another day, so it is shown only if that word alone finds nothing else.
 */
export function notesOfTime(
  query: Query,
  asked: AskedTime,
  view: View,
  { limit, accept }: { limit: number; accept: (note: number) => boolean },
): Ranking {
  const { corpus } = view.index;
  const satisfies = constraintsOf(query, corpus);
  const passes = (note: number): boolean => accept(note) && satisfies(note);
  const dated = newestFirst(asked, view).filter(passes);
  const name = asked.phrases[0]?.name ?? '';
  const isBare = nameKey(query.text) === nameKey(name);
  const isWorthFinding = !asked.phrases[0]?.isRelative || (isBare && dated.length === 0);
  const named = rank(parseQuery(`"${name}"`), corpus, { limit, accept: passes });
  const titled = named.ranked.filter(({ note }) => isBare && nameKey(view.index.note(note).title) === nameKey(name));
  const numbersOf = (entries: Ranked[]): number[] => entries.map(({ note }) => note);
  const notes = new Set([...numbersOf(titled), ...dated, ...numbersOf(isWorthFinding ? named.ranked : [])]);
  const passages = new Map(isWorthFinding ? named.ranked.map(({ note, passage }) => [note, passage]) : []);
  const ranked = [...notes].slice(0, limit).map((note, place) => {
    const score = 1 / (1 + place);
    return { note, score, passage: passages.get(note) ?? 0, signals: { time: score } };
  });
  return { ranked, clauses: isWorthFinding ? named.clauses : [] };
}

function newestFirst({ phrases }: AskedTime, view: View): number[] {
  const periods = phrases.map(({ period, loosely = period }) => loosely);
  const isThen = (time: number): boolean => periods.some(({ start, end }) => start <= time && time < end);
  return view.index
    .notes()
    .filter(({ type }) => type !== 'template')
    .map((note) => ({ note: note.number, time: Math.max(...knownTimes(note, view).filter(isThen)) }))
    .filter(({ time }) => Number.isFinite(time))
    .sort((a, b) => b.time - a.time || view.index.corpus.compare(a.note, b.note))
    .map(({ note }) => note);
}
