import type { ParsedComponents, ParsedResult } from 'chrono-node';
import { MONTHS, type Period } from '../../store/note/dates.ts';
import { days, daysAround, latestBy, months, type Unit, unitAt } from './calendar.ts';
import type { Meaning, Mention } from './mention.ts';
import { ago, previous, relative, unitOf, upToNow } from './relative.ts';
import { anyWord, oneOf } from './words.ts';

// chrono-node is made for fields that are known to hold a date, so it also reads "sat", "now" and "for 2 days".
// A question is mostly other words, and only the kinds of phrase below are believed.

const MONTH = oneOf(`${MONTHS.join(' ')} jan feb mar apr jun jul aug sep sept oct nov dec`);
const MONTH_BUT_MAY = `(?!may\\b)${MONTH}`;
const WEEKDAYS = 'monday tuesday wednesday thursday friday saturday sunday weekend';
const UNITS = 'minute hour day week month quarter year';
const PART_OF_DAY = oneOf('morning afternoon evening');
const BEFORE_MAY = oneOf('in during since after before until till between from to and of last this early late mid');

const CUE = new RegExp(
  [
    `\\b${oneOf(`today tonight yesterday ago last_night ${WEEKDAYS}`)}\\b`,
    `\\b${oneOf('this last past')}\\s+(?:\\w+\\s+){0,3}(?:${oneOf(UNITS)}s?|${PART_OF_DAY})\\b`,
    `\\b${MONTH_BUT_MAY}\\b`,
    `(?:\\b${BEFORE_MAY}|\\d\\w*)[\\s-]+may\\b|\\bmay,?\\s+\\d`,
  ].join('|'),
  'i',
);

const HAS_MONTH = new RegExp(`(?<![a-z])${MONTH}(?![a-z])`, 'i');
/** "Jan" is more often a person. */
const SHORT_MONTH = new RegExp(`\\b${oneOf('feb mar apr may jun jul aug sep oct nov dec')}\\b`, 'gi');
const HAS_WEEKDAY = anyWord(WEEKDAYS);
const HAS_UNIT = new RegExp(`\\b(${oneOf(UNITS)})s?\\b`, 'i');
const IS_TODAY = new RegExp(`\\b(?:today|tonight|this\\s+${PART_OF_DAY})\\b`, 'i');
const PART_OF_A_DATE = new RegExp(`\\b(?:${PART_OF_DAY}|night|noon)\\s+of\\b`, 'gi');
const IS_VAGUE = anyWord('few several couple');
/** What makes "the last week" the past seven days, rather than the last one of something. */
const OVER_THE = new RegExp(`\\b${oneOf('in over during within for from of')}\\s+the\\s+$`, 'i');
/** What can follow "may" the month, but not "may" the verb. */
const AFTER_MAY = new RegExp(`^\\s*(?:$|[^\\w\\s]|${oneOf('and to through until last this')}\\b)`, 'i');

/** A cheap test, which spares most questions the parser. */
export function mayHaveEnglishTime(text: string): boolean {
  return CUE.test(text);
}

/** The parser loses the date in "the evening of 7 July", so those words are blanked. */
export function forParser(text: string): string {
  return text.replace(PART_OF_A_DATE, (words) => ' '.repeat(words.length));
}

/** The parser takes a month of three letters only after "in", and so misses "since May". */
export function shortMonths(text: string, now: number): Mention[] {
  return [...text.matchAll(SHORT_MONTH)].flatMap(({ 0: name, index: from }) => {
    const to = from + name.length;
    const month = MONTHS.findIndex((full) => full.startsWith(name.toLowerCase()));
    const inYear = (year: number): Period => months(year, month);
    return isVerb(name, text.slice(to)) ? [] : [{ from, to, period: latestBy(now, inYear), inYear, doubtful: 'month' }];
  });
}

/** What a phrase that chrono-node found means, if it is a time. `before` and `after` are the text around it. */
export function englishMeaning(result: ParsedResult, before: string, after: string, now: number): Meaning | undefined {
  const { text, start, end } = result;
  if (HAS_MONTH.test(text)) return isVerb(text, after) ? undefined : namedDates(result, now);
  const first = unnamed(text, start, before, after, now);
  if (!first || !end) return first;
  // "From Monday to Wednesday".
  const count = ((end.date().getDay() - new Date(first.period.start).getDay() + 7) % 7) + 1;
  const last = HAS_WEEKDAY.test(text) ? unitAt(first.period.start, 'day', count - 1) : dayOfPoint(end);
  return relative({ start: first.period.start, end: Math.max(first.period.end, last.end) });
}

const dayOfPoint = (point: ParsedComponents): Period => unitAt(point.date().getTime(), 'day');

function unnamed(
  text: string,
  point: ParsedComponents,
  before: string,
  after: string,
  now: number,
): Meaning | undefined {
  // Neither "the Friday before the launch" nor "the last day of the sprint" is counted from today.
  if (/^\s+(?:of|before|after)\b/i.test(after) && !/yesterday|today|ago/i.test(text)) return undefined;
  if (HAS_WEEKDAY.test(text)) return weekday(text, point, now);
  if (/\bago\b/i.test(text)) return counted(text, point, now);
  // Before dawn, the parser gives today for "last night".
  if (/\blast\s+night\b/i.test(text)) return relative(unitAt(now, 'day', -1));
  if (/\byesterday\b/i.test(text)) return atTheHour(point, relative(dayOfPoint(point)));
  if (IS_TODAY.test(text)) return atTheHour(point, relative(unitAt(now, 'day')));
  return thisOrLast(text, point, before, now);
}

/** A time of day narrows what held, but the notes of the whole day may tell of it. */
function atTheHour(point: ParsedComponents, day: Meaning): Meaning {
  if (!point.isCertain('hour')) return day;
  const date = new Date(day.period.start);
  const start = date.setHours(point.date().getHours(), point.date().getMinutes());
  return { ...day, period: { start, end: start + 1 }, loosely: day.period };
}

/** As in "step 3 may fail". */
function isVerb(text: string, after: string): boolean {
  return /\bmay\b(?!.*\d{4})/.test(text) && !/\d(?:st|nd|rd|th)\b/.test(text) && !AFTER_MAY.test(after);
}

function namedDates({ text, start, end }: ParsedResult, now: number): Meaning | undefined {
  if (!start.isCertain('month')) return undefined;
  const last = end ?? start;
  const hasYear = start.isCertain('year') || last.isCertain('year');
  // The parser takes any number after a month for its year, as in "June 45".
  if (hasYear && !/\b(?:19|20)\d\d\b|['’]\d\d\b/.test(text)) return undefined;
  const hasDay = start.isCertain('day') && !/\bend of\b/i.test(text);
  const periodIn = (year: number, point: ParsedComponents): Period => {
    const date = point.date();
    return hasDay ? days(year, date.getMonth(), date.getDate()) : months(year, date.getMonth());
  };
  const inYear = (year: number): Period => {
    const first = periodIn(year, start);
    const crossesNewYear = periodIn(year, last).end <= first.start;
    return { start: first.start, end: periodIn(year + Number(crossesNewYear), last).end };
  };
  if (!hasYear) return { period: latestBy(now, inYear), inYear, doubtful: hasDay || end ? undefined : 'month' };
  const [from, to] = [start, last].map((point) => periodIn(point.date().getFullYear(), point)) as [Period, Period];
  const dates = { period: { start: from.start, end: to.end } };
  return hasDay && !end ? atTheHour(start, dates) : dates;
}

function weekday(text: string, point: ParsedComponents, now: number): Meaning | undefined {
  if (/\bnext\b/i.test(text)) return undefined;
  const isPlaced = /\b(?:this|last|past)\b/i.test(text);
  const named = dayOfPoint(point);
  const day = named.start > now && !isPlaced ? unitAt(named.start, 'day', -7) : named;
  const doubtful = isPlaced ? undefined : 'weekday';
  if (!/weekend/i.test(text)) return { ...atTheHour(point, relative(day)), doubtful };
  const { end } = unitAt(now, 'week', /\b(?:last|past)\b/i.test(text) || new Date(now).getDay() % 6 > 0 ? -1 : 0);
  return day.start > now ? undefined : { ...relative({ start: unitAt(end, 'day', -2).start, end }), doubtful };
}

function counted(text: string, point: ParsedComponents, now: number): Meaning {
  const time = point.date().getTime();
  if (point.isCertain('hour')) return relative({ start: time, end: time + 1 }, unitAt(time, 'day'));
  const unit = /quarter/i.test(text) ? 'quarter' : unitOf(point, now);
  const meaning = ago(time, unit, now);
  if (!IS_VAGUE.test(text)) return meaning;
  const around = { start: unitAt(time, unit, -2).start, end: Math.min(unitAt(time, unit, 1).end, now) };
  return { ...meaning, loosely: unit === 'day' ? daysAround(time, 2) : around };
}

function thisOrLast(text: string, point: ParsedComponents, before: string, now: number): Meaning | undefined {
  const which = /^(?:this|last|past)\b/i.exec(text)?.[0].toLowerCase();
  const [written = '', name = ''] = HAS_UNIT.exec(text.toLowerCase()) ?? [];
  if (!which || !name) return undefined;
  const isShort = name === 'minute' || name === 'hour';
  const isCount = written !== name;
  const time = point.date().getTime();
  if (isCount || which === 'past' || (which === 'last' && OVER_THE.test(before)))
    return upToNow(isShort ? time : unitAt(time, 'day').start, now);
  // "Last minute" and "the last day" are figures of speech.
  if (isShort || name === 'day' || /\b(?:the|my|his|her|our|their)\s+$/i.test(before)) return undefined;
  return which === 'this' ? relative(unitAt(now, name as Unit)) : previous(name as Unit, now);
}
