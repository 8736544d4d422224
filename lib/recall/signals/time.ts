import { rank } from '../../engine/rank/score.ts';
import { topicTerms } from '../../engine/text/analyze.ts';
import { DAY, MONTHS, type Period, parseDate } from '../../store/note/dates.ts';
import { dateOf } from '../search/filter.ts';
import type { Evidence, Shares, Signal } from './signal.ts';

const SHARE = 0.8;
const MOST_MATCHES = 10;
const MOST_BY_TIME_ALONE = 20;
const DAYS_IN: Record<string, number> = { day: 1, week: 7, month: 31, year: 366 };
const MONTH = `(?:${MONTHS.join('|')})`;
const DAY_NUMBER = '\\d\\d?(?:st|nd|rd|th)?';
// A month's name alone may be a verb or a person, so it needs a year, a day or a preposition.
const DATE = new RegExp(
  `\\b(?:\\d{4}-\\d\\d(?:-\\d\\d)?|${DAY_NUMBER} (?:of )?${MONTH}(?:,? \\d{4})?|${MONTH},? (?:${DAY_NUMBER}(?:,? \\d{4})?|\\d{4})|(?<=\\b(?:in|during|from|of|last) )(?:${MONTH}|(?:19|20)\\d\\d))\\b`,
);
const RELATIVE =
  /\b(?:(today|yesterday)|(this|last|past) (?:(\d+) )?(day|week|month|year)s?|(\d+|an?) (day|week|month|year)s? ago)\b/;
const MAY_NAME_A_TIME =
  /\d|day|week|month|year|\b(?:in|during|from|of|last) (?:jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec)/;

export interface AskedTime extends Period {
  written: string;
  /** A month without a year means that month in any. */
  anyYear?: boolean;
}

/** The stretch of time that a question names, in English. */
export function timeAskedIn(question: string, now: number): AskedTime | undefined {
  const text = question.toLowerCase();
  if (!MAY_NAME_A_TIME.test(text)) return undefined;
  return dateIn(text, now) ?? relativeTimeIn(text, now);
}

function dateIn(text: string, now: number): AskedTime | undefined {
  const written = DATE.exec(text)?.[0];
  if (!written) return undefined;
  const anyYear = !/\d{4}/.test(written);
  const period = parseDate(anyYear ? `${written} ${new Date(now).getUTCFullYear()}` : written);
  return typeof period === 'object' ? { ...period, written, anyYear } : undefined;
}

function relativeTimeIn(text: string, now: number): AskedTime | undefined {
  const [written, named, which, count, unit, agoCount, agoUnit] = RELATIVE.exec(text) ?? [];
  if (!written) return undefined;
  const tomorrow = (Math.floor(now / DAY) + 1) * DAY;
  const daysBack = (from: number, to: number): AskedTime => ({
    start: tomorrow - from * DAY,
    end: tomorrow - to * DAY,
    written,
  });
  if (named) return named === 'today' ? daysBack(1, 0) : daysBack(2, 1);
  const days = DAYS_IN[unit ?? agoUnit ?? ''] ?? 1;
  if (agoUnit) {
    // "Two weeks ago" is loose by half a week either way, around the middle of that day.
    const ago = Number(agoCount) || 1;
    return daysBack((ago + 0.5) * days + 0.5, (ago - 0.5) * days + 0.5);
  }
  // "Last week" is the week before this one to some, and the past seven days to others.
  return which === 'last' && !count ? daysBack(2 * days, days / 7) : daysBack(Number(count ?? 1) * days, 0);
}

/** 1 inside the period. Things get written down after they happen, so it falls more slowly after than before. */
function nearness(time: number, { start, end, anyYear }: AskedTime): number {
  const moved = anyYear ? new Date(time).setUTCFullYear(new Date(start).getUTCFullYear()) : time;
  const daysOff = Math.max(0, start - moved, (moved - end) / 3) / DAY;
  return 0.5 ** (daysOff / Math.min(3, (end - start) / DAY));
}

/** Notes from the time that the question names, or the latest or earliest when it asks for those. */
export const time: Signal = (evidence) => {
  const { query, view, leaders, top, accept } = evidence;
  const asked = timeAskedIn(query.text, Date.now());
  if (!asked) return byOrder(evidence);
  // A file's own time says nothing about a date in the past, since a clone resets it.
  const isCalendarDate = /\d{4}/.test(asked.written) || asked.anyYear;
  const closeness = (number: number): number => {
    const note = view.index.note(number);
    const stated = [note.created, note.updated, note.validFrom].filter((known) => known !== undefined);
    const times = stated.length > 0 || isCalendarDate ? stated : [dateOf(note, view)];
    return Math.max(0, ...times.map((known) => nearness(known, asked)));
  };
  const inPeriod = view.index.notes().filter(({ number }) => closeness(number) === 1 && accept(number));
  const wanted = new Set(inPeriod.map(({ number }) => number));
  // Weak matches from the right time would not be among the leaders, and a question may name nothing but the time.
  const matches = rank(query, view.index.corpus, {
    limit: MOST_MATCHES,
    accept: (number) => wanted.has(number),
  }).ranked;
  const latest = namesOnlyTime(query.text, asked)
    ? inPeriod.sort((a, b) => dateOf(b, view) - dateOf(a, view)).slice(0, MOST_BY_TIME_ALONE)
    : [];
  const notes = [...leaders, ...matches].map(({ note }) => note).concat(latest.map(({ number }) => number));
  return new Map(notes.map((note) => [note, SHARE * top * closeness(note)]));
};

/** As in "what happened last week". */
function namesOnlyTime(question: string, { written }: AskedTime): boolean {
  const rest = question
    .toLowerCase()
    .replace(written, '')
    .replace(/\b(?:notes?|happened|wrote|write)\b/g, '');
  return topicTerms(rest).size === 0;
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
