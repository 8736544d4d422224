import { STOP_WORDS } from '../../engine/text/stop-words.ts';
import { parseDate } from '../../store/note/dates.ts';
import { latestBy, months, onLocalClock } from './calendar.ts';
import type { Meaning, Mention } from './mention.ts';
import { oneOf } from './words.ts';

// Times in figures. chrono-node has no years or quarters, and would take "1/2" and "10.12.20" for dates.

const YEAR = '(?:19|20)\\d\\d';
const ISO_DATE = `${YEAR}-\\d\\d(?:-\\d\\d)?`;
const SLASHED_DATE = `${YEAR}/\\d\\d?/\\d\\d?`;
const YEAR_LAST_DATE = `\\d\\d?[./]\\d\\d?[./]${YEAR}`;
const EAST_ASIAN_DATE = `${YEAR}年\\d\\d?月(?:\\d\\d?日)?`;
const DATE = `(?<date>${EAST_ASIAN_DATE}|(?:${ISO_DATE}|${SLASHED_DATE}|${YEAR_LAST_DATE})\\b)`;

const ORDINALS = ['first', 'second', 'third', 'fourth'];
const QUARTER_NAME = `(?:q(?<quarter>[1-4])|(?<ordinal>${ORDINALS.join('|')}) quarter)`;
const QUARTER = `(?:(?<yearBefore>${YEAR})[ -])?${QUARTER_NAME}(?:(?: of |[ /-])(?<yearAfter>${YEAR}))?\\b`;
const YEARS = `(?<year>${YEAR})(?:[-–](?<lastYear>${YEAR}))?\\b`;
const NUMBERED = new RegExp(`\\b(?:${DATE}|${QUARTER}|${YEARS})`, 'gi');

const UNIT = new RegExp(`^\\s*(?:%|${oneOf('ms px kb mb gb hz rpm sec min byte bit')}\\b)`, 'i');

/** Times that are written in figures. Finding them loads nothing. */
export function numberedMentions(text: string, now: number): Mention[] {
  return [...text.matchAll(NUMBERED)].flatMap(({ 0: written, index: from, groups = {} }) => {
    const to = from + written.length;
    if (groups.year && isCounted(text.slice(to))) return [];
    const meaning = groups.date ? dateIn(written) : groups.year ? yearsIn(groups) : quarterIn(written, groups, now);
    return meaning ? [{ ...meaning, from, to }] : [];
  });
}

type Groups = Record<string, string | undefined>;

function dateIn(written: string): Meaning | undefined {
  const period = parseDate(written);
  if (typeof period !== 'object') return undefined;
  return { period: { start: onLocalClock(period.start), end: onLocalClock(period.end) } };
}

function yearsIn({ year, lastYear = year }: Groups): Meaning | undefined {
  const count = Number(lastYear) - Number(year) + 1;
  return count > 0 ? { period: months(Number(year), 0, 12 * count), doubtful: 'year' } : undefined;
}

function quarterIn(written: string, groups: Groups, now: number): Meaning {
  const { quarter, ordinal = '', yearBefore, yearAfter = yearBefore } = groups;
  const index = quarter ? Number(quarter) - 1 : ORDINALS.indexOf(ordinal.toLowerCase());
  const inYear: Meaning['inYear'] = (year) => months(year, 3 * index, 3);
  if (yearAfter) return { period: inYear(Number(yearAfter)) };
  return { period: latestBy(now, inYear), inYear, doubtful: written.startsWith('Q') ? undefined : 'quarter' };
}

/** Whether what follows a number makes it an amount: "in 2000 ms", "after 2000 requests". */
function isCounted(after: string): boolean {
  const plural = /^ ([a-z]+s)\b/.exec(after)?.[1];
  return UNIT.test(after) || (plural !== undefined && !STOP_WORDS.has(plural));
}
