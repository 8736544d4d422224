export const DAY = 86_400_000;
export const MONTHS: readonly string[] =
  'january february march april may june july august september october november december'.split(' ');

/** A stretch of time in epoch milliseconds: a day for `2026-05-01`, a month for `2026-05`. `end` is outside it. */
export interface Period {
  start: number;
  end: number;
}

const LONGEST_DATE = 100;
const AGE_UNITS: Record<string, number> = { h: DAY / 24, d: DAY, w: 7 * DAY, m: 30 * DAY, y: 365 * DAY };
/** Seconds or milliseconds since 1970. */
const EPOCH = /^\d{10}(?:\d{3})?$/;
const TIME =
  /(?:T|,? +(?:at )?)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? *([ap]m)? *(?:z|utc|gmt)?(?:([+-])(\d\d):?(\d\d)?)?$/i;

/**
 * Reads the usual spellings of a date. One without a zone is UTC, so that every machine agrees.
 * `03/04/2026` could be March or April and gives `ambiguous`.
 */
export function parseDate(written: string): Period | 'ambiguous' | undefined {
  if (written.length > LONGEST_DATE) return undefined;
  const text = written.replace(/^\[\[|\]\]$/g, '').trim();
  if (EPOCH.test(text)) return instant(Number(text.padEnd(13, '0')));
  const time = TIME.exec(text);
  const day = parseDay((time ? text.slice(0, time.index) : text).toLowerCase());
  if (!time || typeof day !== 'object') return day;
  const [, hour, minute, second = 0, half, sign, zoneHours = 0, zoneMinutes = 0] = time;
  if (Number(hour) > 24 || Number(minute) > 59 || Number(second) > 60) return undefined;
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  const zone = (sign === '-' ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes));
  return instant(day.start + ((hours * 60 + Number(minute) - zone) * 60 + Number(second)) * 1000);
}

/** Whether a date is one on the calendar and the clock, such as `2026-05-01`, rather than one moment everywhere. */
export function lacksZone(written: string): boolean {
  const text = written.replace(/^\[\[|\]\]$/g, '').trim();
  if (EPOCH.test(text)) return false;
  return !/z|utc|gmt|[+-]/i.test(TIME.exec(text)?.[0] ?? '');
}

/** A date that the user typed, or an age such as `7d`. */
export function typedPeriod(text: string, now: number): Period | 'ambiguous' | undefined {
  const [, count, unit = ''] = /^(\d+)([hdwmy])$/.exec(text) ?? [];
  const ago = now - Number(count) * (AGE_UNITS[unit] ?? 0);
  return count ? { start: ago, end: ago } : parseDate(text);
}

function instant(start: number): Period {
  return { start, end: start + 1 };
}

function parseDay(text: string): Period | 'ambiguous' | undefined {
  const yearFirst =
    /^(\d{4})(?:[-/.年] ?(\d\d?)(?:[-/.月] ?(\d\d?)日?|月)?)?$/.exec(text) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(text);
  if (yearFirst) return periodOf(Number(yearFirst[1]), Number(yearFirst[2]), Number(yearFirst[3]));
  const yearLast = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/.exec(text);
  if (!yearLast) return parseNamedMonth(text);
  const [first, second, year] = [Number(yearLast[1]), Number(yearLast[3]), fullYear(yearLast[4])];
  // No country puts the month first and uses dots.
  if (first > 12 || first === second || yearLast[2] === '.') return periodOf(year, second, first);
  return second > 12 ? periodOf(year, first, second) : 'ambiguous';
}

function fullYear(digits = ''): number {
  if (digits.length !== 2) return Number(digits);
  return Number(digits) + (Number(digits) < 70 ? 2000 : 1900);
}

function parseNamedMonth(text: string): Period | undefined {
  const rest = text.replace(/^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(?:st|nd|rd|th)\b|\bof\b/g, '');
  const [name, ...otherWords] = rest.match(/[a-z]+/g) ?? [];
  const numbers: string[] = rest.match(/\d+/g) ?? [];
  const month = name && name.length >= 3 ? MONTHS.findIndex((full) => full.startsWith(name)) + 1 : 0;
  const year = numbers.find((digits) => digits.length === 4) ?? numbers[1];
  if (month === 0 || otherWords.length > 0 || numbers.length > 2 || !year) return undefined;
  return periodOf(fullYear(year), month, Number(numbers[1 - numbers.lastIndexOf(year)]));
}

/** `month` and `day` are NaN when they were not given. */
function periodOf(year: number, month: number, day: number): Period | undefined {
  if (Number.isNaN(month)) return { start: Date.UTC(year, 0), end: Date.UTC(year + 1, 0) };
  if (month < 1 || month > 12) return undefined;
  if (Number.isNaN(day)) return { start: Date.UTC(year, month - 1), end: Date.UTC(year, month) };
  const start = Date.UTC(year, month - 1, day);
  return new Date(start).getUTCDate() === day ? { start, end: start + DAY } : undefined;
}

/** `2026-05-01T09:00:00Z` */
export function timestamp(time: number = Date.now()): string {
  return new Date(time).toISOString().replace(/\.\d+Z$/, 'Z');
}

/** `2026-05-01` */
export function dayOf(time: number): string {
  return timestamp(time).slice(0, 10);
}
