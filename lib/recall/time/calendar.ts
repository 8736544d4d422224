import type { Period } from '../../store/note/dates.ts';

// Days, weeks and months in the process's zone. They are counted on the calendar, since a day may have 23 or 25 hours.

export type Unit = 'day' | 'week' | 'month' | 'quarter' | 'year';

/** `month` counts from 0. It may lie outside the year, as `day` may outside the month. */
export function days(year: number, month: number, day: number, count = 1): Period {
  return { start: new Date(year, month, day).getTime(), end: new Date(year, month, day + count).getTime() };
}

export function months(year: number, month: number, count = 1): Period {
  return { start: new Date(year, month).getTime(), end: new Date(year, month + count).getTime() };
}

/** The unit that holds a time, or the one `shift` units after it. A week starts on Monday. */
export function unitAt(time: number, unit: Unit, shift = 0): Period {
  const date = new Date(time);
  const [year, month, day] = [date.getFullYear(), date.getMonth(), date.getDate()];
  switch (unit) {
    case 'day':
      return days(year, month, day + shift);
    case 'week':
      return days(year, month, day - ((date.getDay() + 6) % 7) + 7 * shift, 7);
    case 'month':
      return months(year, month + shift);
    case 'quarter':
      return months(year, month - (month % 3) + 3 * shift, 3);
    case 'year':
      return months(year + shift, 0, 12);
  }
}

export function daysAround(time: number, count: number): Period {
  return { start: unitAt(time, 'day', -count).start, end: unitAt(time, 'day', count).end };
}

export function yearOf(time: number): number {
  return new Date(time).getFullYear();
}

/** Of something that comes every year, such as November, the last one that had begun by a time. */
export function latestBy(time: number, inYear: (year: number) => Period): Period {
  const period = inYear(yearOf(time));
  return period.start <= time ? period : inYear(yearOf(time) - 1);
}

/** The moment at which the local clock shows what the UTC clock shows at `time`. */
export function onLocalClock(time: number): number {
  // A date and time without a zone are parsed as local.
  return new Date(new Date(time).toISOString().slice(0, -1)).getTime();
}

/** `2026-05-01` */
export function localDayOf(time: number): string {
  const date = new Date(time);
  return new Date(Date.UTC(date.getFullYear(), date.getMonth(), date.getDate())).toISOString().slice(0, 10);
}
