import type { Period } from '../../store/note/dates.ts';
import { latestBy, unitAt, yearOf } from './calendar.ts';
import { mayHaveEnglishTime, shortMonths } from './english.ts';
import { ENGLISH, hasAny, type Language, mayHaveTime, OTHER_LANGUAGES } from './languages.ts';
import type { Mention } from './mention.ts';
import { numberedMentions } from './numbered.ts';
import { wordedMentions } from './worded.ts';
import { anyWord, oneOf, wordsOf } from './words.ts';

/** A time together with the words that lead up to it: "since last March". */
export interface TimePhrase extends Mention {
  /** The time itself as it was written: "March". */
  name: string;
  language: Language;
}

const PREPOSITIONS =
  'in during throughout around on over from between as_of of since after before prior_to until till up_to';
const PARTS = 'early late mid start beginning middle end half spring summer autumn fall winter';
const LEAD = new RegExp(
  [
    `(?:\\b(?<preposition>${oneOf(PREPOSITIONS)})\\s+)?`,
    '(?:\\bthe\\s+)?',
    `(?:\\b(?<part>${oneOf(PARTS)})(?:\\s+of)?[\\s-]+)?`,
    '(?:\\b(?<which>last|this)\\s+)?$',
  ].join(''),
  'i',
);
const LONGEST_LEAD = 50;
const RANGE_WORD = new RegExp(`^\\s*(?:[-–]|${oneOf('to through until till')})\\s*$`, 'i');
const IS_PAST = anyWord('did was were had happened changed wrote said went notes');
/** What makes "from 2000 to 2010" a range of plain numbers. */
const NUMBERS_OF = new RegExp(`\\b${oneOf('ports lines rows ids numbers values range ranges')}\\s+$`, 'i');

/**
 * The times that a text names, in its order and in the process's zone. None lies in the future.
 * `isKnownTime` is for a text that must be a time, in which "March" needs no "in".
 */
export async function timePhrases(text: string, now: number, isKnownTime = false): Promise<TimePhrase[]> {
  const words = wordsOf(text);
  const numbered = numberedMentions(text, now);
  const worded = isKnownTime || mayHaveEnglishTime(text) ? await wordedMentions(text, ENGLISH, now) : [];
  const read = (mentions: Mention[], language: Language): TimePhrase[] =>
    joined(text, apart(text, mentions))
      .flatMap((mention) => withLead(text, mention, language, now, isKnownTime) ?? [])
      .filter(({ period }) => period.start <= now);
  for (const language of OTHER_LANGUAGES.filter((other) => mayHaveTime(words, other))) {
    const phrases = read(await wordedMentions(text, language, now), language);
    if (phrases.length > 0) return phrases;
  }
  return read([...worded, ...numbered, ...shortMonths(text, now)], ENGLISH);
}

/** In order, without those inside another, or inside a name such as `model-2024-08-06` or `lastWeek.ts`. */
function apart(text: string, mentions: Mention[]): Mention[] {
  const isInName = ({ from, to }: Mention): boolean =>
    /(?:(?<!\bmid)(?<=\w)[-/.:]|[\w=@#$/])$/.test(text.slice(Math.max(0, from - 5), from)) ||
    /^(?:[-/.:]\w|[_(])/.test(text.slice(to, to + 2));
  const sorted = mentions.filter((mention) => !isInName(mention)).sort((a, b) => a.from - b.from || b.to - a.to);
  return sorted.filter((mention, at) => sorted.slice(0, at).every(({ to }) => to <= mention.from));
}

/** Makes one mention of "between March and May", of "2021 to 2023" and of "March last year". */
function joined(text: string, mentions: Mention[]): Mention[] {
  const result: Mention[] = [];
  for (const second of mentions) {
    const first = result.at(-1);
    const both = first && pairOf(text, first, second);
    if (both) result.pop();
    result.push(both ?? second);
  }
  return result;
}

function pairOf(text: string, first: Mention, second: Mention): Mention | undefined {
  const gap = text.slice(first.to, second.from);
  const place = { from: first.from, to: second.to };
  const year = unitAt(second.period.start, 'year');
  const isYear = year.start === second.period.start && year.end === second.period.end;
  if (first.inYear && isYear && /^,?\s+(?:of\s+|in\s+)?$/i.test(gap))
    return { ...place, period: first.inYear(yearOf(year.start)) };
  const isBetween = /^\s+and\s+$/i.test(gap) && /\bbetween\s+(?:last\s+)?$/i.test(text.slice(0, first.from));
  if (!isBetween && !RANGE_WORD.test(gap)) return undefined;
  const period = rangeOf(first, second);
  if (period.start >= period.end) return undefined;
  return { ...place, period, doubtful: first.doubtful === second.doubtful ? first.doubtful : undefined };
}

/** An end without a year takes it from the other. */
function rangeOf(first: Mention, second: Mention): Period {
  if (!second.inYear) {
    const { start } = first.inYear ? latestBy(second.period.end - 1, first.inYear) : first.period;
    return { start, end: second.period.end };
  }
  const { start } = first.period;
  const { end } = second.inYear(yearOf(start));
  return { start, end: end > start ? end : second.inYear(yearOf(start) + 1).end };
}

interface Lead {
  from: number;
  preposition?: string;
  part?: string;
  which?: string;
}

function leadOf(text: string, { from }: Mention, language: Language): Lead {
  const before = text.slice(Math.max(0, from - LONGEST_LEAD), from).toLowerCase();
  if (language !== ENGLISH) {
    const [written = '', word = ''] = /(\p{L}+)\s+$/u.exec(before) ?? [];
    return hasAny([word], language.since, language) ? { from: from - written.length, preposition: 'since' } : { from };
  }
  const match = LEAD.exec(before);
  const [written, groups] = [match?.[0] ?? '', match?.groups ?? {}];
  return { ...groups, preposition: groups.preposition?.replace(/\s+/, ' '), from: from - written.length };
}

function isBelievable(text: string, { doubtful, from, to }: Mention, lead: Lead): boolean {
  const { preposition = '', part, which } = lead;
  const isAlone = wordsOf(text.slice(0, from) + text.slice(to)).length === 0;
  const isLed = !['', 'of', 'on', 'over'].includes(preposition) || part !== undefined;
  switch (doubtful) {
    case 'year':
      return isLed && !NUMBERS_OF.test(text.slice(0, lead.from));
    case 'month':
      // Without a capital, "this march" and "the last may" are other words.
      if (/^(?:may|march)$/.test(text.slice(from, to)))
        return isLed || (which === 'last' && !/\bthe\s/i.test(text.slice(lead.from, from)));
      return isLed || preposition === 'of' || which !== undefined;
    case 'quarter':
      return isLed || isAlone;
    case 'weekday':
      // "Do we deploy on Friday" is about every Friday.
      return preposition === 'since' || IS_PAST.test(text) || isAlone;
    default:
      return true;
  }
}

function withLead(
  text: string,
  mention: Mention,
  language: Language,
  now: number,
  isKnownTime: boolean,
): TimePhrase | undefined {
  const lead = leadOf(text, mention, language);
  if (!isKnownTime && !isBelievable(text, mention, lead)) return undefined;
  const { inYear, isRelative, to } = mention;
  // In March, "last March" is a year ago.
  const isOngoing = inYear && lead.which === 'last' && mention.period.end > now;
  const thisYears = inYear && lead.which === 'this' ? inYear(yearOf(now)) : mention.period;
  const period = isOngoing ? inYear(yearOf(mention.period.start) - 1) : thisYears;
  const phrase = { from: lead.from, to, name: text.slice(mention.from, to), language, isRelative };
  const open = openEnded(lead.preposition, period, now);
  if (open) return { ...phrase, period: open };
  return { ...phrase, period, loosely: mention.loosely, inYear: lead.which ? undefined : inYear };
}

function openEnded(preposition: string | undefined, { start, end }: Period, now: number): Period | undefined {
  const tonight = unitAt(now, 'day').end;
  switch (preposition) {
    case 'since':
      return { start, end: tonight };
    case 'after':
      return { start: end, end: tonight };
    case 'before':
    case 'prior to':
      return { start: Number.NEGATIVE_INFINITY, end: start };
    case 'until':
    case 'till':
    case 'up to':
      return { start: Number.NEGATIVE_INFINITY, end };
    default:
      return undefined;
  }
}
