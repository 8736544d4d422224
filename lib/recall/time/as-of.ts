import { SheafError } from '../../base/errors.ts';
import type { View } from '../../store/gate/view.ts';
import type { IndexedNote } from '../../store/index/note-index.ts';
import { type DateReader, lifetimes } from '../../store/links/succession.ts';
import { dayOf, type Period, typedPeriod } from '../../store/note/dates.ts';
import { isCurrent } from '../../store/note/status.ts';
import { localDayOf } from './calendar.ts';
import { isOnlyFillers } from './languages.ts';
import { localDate } from './note-times.ts';
import { timePhrases } from './phrases.ts';

/** The time at which notes must have held. */
export interface AsOf {
  /** What was true just before this moment counts. */
  moment: number;
  /** Only for a date in a question, for which all counts that was true at some time between this and the moment. */
  since?: number;
  /** Whether it was read in the process's zone, as phrases are. A date given as an option is in UTC. */
  isLocal: boolean;
}

/** Reads the `asOf` option: a date, an age or a phrase. */
export async function asOfOption(text: string | undefined, now: number = Date.now()): Promise<AsOf | undefined> {
  if (!text) return undefined;
  const typed = typedPeriod(text, now);
  if (typeof typed === 'object') return { moment: typed.end, isLocal: false };
  const [phrase, another] = typed ? [] : await timePhrases(text, now, true);
  if (phrase && !another && isOnlyFillers(`${text.slice(0, phrase.from)} ${text.slice(phrase.to)}`, phrase.language))
    return { moment: phrase.period.end, isLocal: true };
  throw new SheafError(
    'usage',
    `"${text}" ${typed ? 'could have the day or the month first' : 'is not a date'}.`,
    'Write it as 2026-05-31, 2026-05 or 2026, as an age such as 7d, or as a past time such as "last March".',
  );
}

export function asOfPeriod(period: Period | undefined): AsOf | undefined {
  return period && { moment: period.end, since: period.start, isLocal: true };
}

export function dateReaderFor({ isLocal }: AsOf): DateReader | undefined {
  return isLocal ? localDate : undefined;
}

/**
 * The notes that may tell how things stood in a period. Events are often written down afterwards, so a later note stays
 * unless it replaces another or says that it holds only later. A superseded note returns if it still held then.
 */
export function tellsOf(view: View, { start, end }: Period): (note: IndexedNote) => boolean {
  const lifetimeOf = lifetimes(view, localDate);
  return (note) => {
    const { from, to, isReplacement } = lifetimeOf(note);
    if (from !== undefined && from >= end && (isReplacement || note.validFrom !== undefined)) return false;
    return (
      isCurrent(note) || (note.status === 'superseded' && note.review !== 'held' && to !== undefined && to > start)
    );
  };
}

/** The notes that are known to have held in a period, whenever they were written. Most notes have no known lifetime. */
export function inForce(view: View, { start, end }: Period): (note: IndexedNote) => boolean {
  const lifetimeOf = lifetimes(view, localDate);
  return (note) => {
    const { from, to, isReplacement } = lifetimeOf(note);
    const isKnown = to !== undefined || isReplacement || note.validFrom !== undefined;
    return isKnown && (from === undefined || from < end) && (to === undefined || to > start);
  };
}

/** For a note that held at that time and no longer does, says when: `held from 2025-01-01 until 2025-09-01`. */
export function whenHeld(view: View, asOf: AsOf): (note: IndexedNote) => string | undefined {
  const lifetimeOf = lifetimes(view, dateReaderFor(asOf));
  const day = asOf.isLocal ? localDayOf : dayOf;
  return (note) => {
    const { from, to } = lifetimeOf(note);
    if (to === undefined || to > Date.now() || to <= (asOf.since ?? asOf.moment - 1)) return undefined;
    const beginning = from !== undefined && from < to ? ` from ${day(from)}` : '';
    // The end of `valid_to` is the first moment after it.
    return `held${beginning} until ${day(note.validTo === undefined ? to : to - 1)}`;
  };
}
