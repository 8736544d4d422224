import type { Period } from '../../store/note/dates.ts';

/** What some words say about time. */
export interface Meaning {
  period: Period;
  /** All that the speaker may have in mind, if that is more: "two weeks ago" is loose by some days. */
  loosely?: Period;
  /** Set when no year was given: the same period in any year. */
  inYear?: (year: number) => Period;
  /** Counted from today, as "yesterday" is and "June" is not. */
  isRelative?: boolean;
  /** Set when the words are often no time, so that it takes others, such as "in" or "since", to make them one. */
  doubtful?: 'month' | 'year' | 'quarter' | 'weekday';
}

/** A time in a text, without the words that lead up to it. */
export interface Mention extends Meaning {
  from: number;
  to: number;
}
