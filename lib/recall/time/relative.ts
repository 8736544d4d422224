import type { ParsedComponents } from 'chrono-node';
import { DAY, type Period } from '../../store/note/dates.ts';
import { daysAround, type Unit, unitAt, yearOf } from './calendar.ts';
import type { Meaning } from './mention.ts';

// chrono-node gives a point for "last week". These functions give the stretch of time that is meant.

const daysBetween = (time: number, now: number): number =>
  Math.round((unitAt(now, 'day').start - unitAt(time, 'day').start) / DAY);

/** The parser is certain of no part below the phrase's unit, and of the weekday only if it has counted days. */
export function unitOf(point: ParsedComponents, now: number): Unit {
  if (!point.isCertain('day')) return point.isCertain('month') ? 'month' : 'year';
  const count = daysBetween(point.date().getTime(), now);
  return count > 0 && count % 7 === 0 && !point.isCertain('weekday') ? 'week' : 'day';
}

/** How many units lie between a time and now. */
export function unitsBack(time: number, unit: Unit, now: number): number {
  if (unit === 'day' || unit === 'week') return daysBetween(time, now) / (unit === 'week' ? 7 : 1);
  const years = yearOf(now) - yearOf(time);
  if (unit === 'year') return years;
  // A month before 31 March overflows to the start of March, which is what a smaller day of the month tells.
  const overflow = Number(new Date(time).getDate() < new Date(now).getDate());
  const months = 12 * years + new Date(now).getMonth() - new Date(time).getMonth() + overflow;
  return unit === 'month' ? months : Math.round(months / 3);
}

export function relative(period: Period, loosely?: Period): Meaning {
  return { period, loosely, isRelative: true };
}

/** "The past three days". */
export function upToNow(start: number, now: number): Meaning {
  return relative({ start, end: unitAt(now, 'day').end });
}

/** "Last month". "Last week" is the week before this one to some, and the past seven days to others. */
export function previous(unit: Unit, now: number): Meaning {
  const period = unitAt(now, unit, -1);
  return relative(period, unit === 'week' ? { start: period.start, end: unitAt(now, 'day').start } : undefined);
}

/** "Two weeks ago", which is loose by half a week either way. */
export function ago(time: number, unit: Unit, now: number): Meaning {
  if (unit === 'week') return relative(unitAt(time, 'day'), daysAround(time, 3));
  return relative(unitAt(now, unit, -unitsBack(time, unit, now)));
}
