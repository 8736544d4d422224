import { constraintsOf } from '../../engine/rank/constraints.ts';
import { parseQuery } from '../../engine/rank/query.ts';
import { rank } from '../../engine/rank/score.ts';
import type { View } from '../../store/gate/view.ts';
import { DAY, type Period } from '../../store/note/dates.ts';
import { inForce } from '../time/as-of.ts';
import { yearOf } from '../time/calendar.ts';
import { knownTimes, statedTimes } from '../time/note-times.ts';
import type { TimePhrase } from '../time/phrases.ts';
import type { Evidence, Shares, Signal } from './signal.ts';

const SHARE = 0.8;
/** A date is seldom named in passing, as "today" is, so it outweighs the words. */
const SHARE_OF_DATE = 1.2;
const MOST_MATCHES = 10;
/** "In June" is the last one, but the speaker may have an earlier June in mind. */
const OTHER_YEAR = 0.5;
/** Things get written down after they happen, so nearness halves more slowly after a period than before it. */
const HALF_LIFE_BEFORE = DAY;
const HALF_LIFE_AFTER = 7 * DAY;

/** 1 inside the period. */
function nearness(time: number, { start, end }: Period): number {
  return 0.5 ** Math.max(0, (start - time) / HALF_LIFE_BEFORE, (time - end) / HALF_LIFE_AFTER);
}

function nearnessTo(time: number, { period, loosely = period, inYear }: TimePhrase): number {
  return Math.max(nearness(time, loosely), inYear ? OTHER_YEAR * nearness(time, inYear(yearOf(time))) : 0);
}

/** Notes from the time that the question names, or the latest or earliest when it asks for those. */
export const time: Signal = (evidence) => {
  const { query, when, view, leaders, top, accept } = evidence;
  if (!when) return byOrder(evidence);
  const wasInForce = when.stoodIn && inForce(view, when.stoodIn);
  const closeness = (number: number): number => {
    const note = view.index.note(number);
    if (wasInForce?.(note)) return 1;
    // A file's own time says nothing about a date in the past, since a clone resets it.
    const fits = when.phrases.flatMap((phrase) =>
      (phrase.isRelative ? knownTimes(note, view) : statedTimes(note)).map((known) => nearnessTo(known, phrase)),
    );
    return Math.max(0, ...fits);
  };
  // One read of all summaries is quicker than one for each candidate.
  view.index.notes();
  // Weak matches from the right time would not be among the leaders.
  const { ranked: matches } = rank(query, view.index.corpus, {
    limit: MOST_MATCHES,
    accept: (number) => closeness(number) >= OTHER_YEAR && accept(number),
  });
  const dates = when.phrases.filter(({ isRelative }) => !isRelative);
  const share = top * (dates.length > 0 ? SHARE_OF_DATE : SHARE);
  // A plan for Q3 is written before it, and must not lose to whatever was written then.
  const namings = matches.length === 0 ? [] : dates.map(({ name }) => naming(name, view));
  const shareOf = (note: number): number => share * (namings.some((names) => names(note)) ? 1 : closeness(note));
  return new Map([...leaders, ...matches].map(({ note }) => [note, shareOf(note)]));
};

/** Tests whether a note has a date in its text. Without a figure, it may be another word, as "may" is. */
function naming(date: string, { index }: View): (note: number) => boolean {
  return /\d/.test(date) ? constraintsOf(parseQuery(`"${date}"`), index.corpus) : () => false;
}

function byOrder({ query, leaders, top, view }: Evidence): Shares {
  const [, newest, oldest] = /\b(?:(latest|newest|most recent(?:ly)?)|(oldest|earliest))\b/i.exec(query.text) ?? [];
  if (!newest && !oldest) return new Map();
  const dated = leaders
    .filter(({ score }) => score > top / 2)
    .flatMap(({ note }) => {
      const { updated, created } = view.index.note(note);
      const written = newest ? (updated ?? created) : created;
      return written === undefined ? [] : [{ note, order: newest ? -written : written }];
    });
  return new Map(
    dated.map(({ note, order }) => [note, (SHARE * top) / (1 + dated.filter((other) => other.order < order).length)]),
  );
}
