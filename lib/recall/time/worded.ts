import type { ParsedResult } from 'chrono-node';
import type { Period } from '../../store/note/dates.ts';
import { unitAt } from './calendar.ts';
import { englishMeaning, forParser } from './english.ts';
import { ENGLISH, hasAny, type Language } from './languages.ts';
import type { Meaning, Mention } from './mention.ts';
import { ago, previous, relative, unitOf, unitsBack, upToNow } from './relative.ts';
import { wordsOf } from './words.ts';

const COUNTED_FROM = /\b(?:before|after)\b/i;

/** The times that a text has in the words of one language. This is what loads chrono-node. */
export async function wordedMentions(text: string, language: Language, now: number): Promise<Mention[]> {
  const { casual } = await language.load();
  return casual.parse(language === ENGLISH ? forParser(text) : text, new Date(now)).flatMap((result) => {
    const [from, to] = [result.index, result.index + result.text.trimEnd().length];
    const before = text.slice(0, from);
    const { dayBefore } = language;
    const meaning =
      language === ENGLISH ? englishMeaning(result, before, text.slice(to), now) : plainMeaning(result, language, now);
    if (!meaning) return [];
    const isYesterday = meaning.period.start === unitAt(now, 'day', -1).start;
    if (isYesterday && dayBefore && before.toLowerCase().endsWith(dayBefore))
      return [{ ...relative(unitAt(now, 'day', -2)), from: from - dayBefore.length, to }];
    const [, anchor] = language === ENGLISH ? result.text.split(COUNTED_FROM) : [];
    const anchorDate = anchor && !meaning.isRelative ? casual.parseDate(anchor, new Date(meaning.period.start)) : null;
    return [{ ...meaning, ...(anchorDate && { loosely: reaching(meaning.period, anchorDate) }), from, to }];
  });
}

/** "The week before 3 August" is all the days up to that one, and not just the first. */
function reaching(period: Period, anchor: Date): Period {
  const day = unitAt(anchor.getTime(), 'day');
  return { start: Math.min(period.start, day.start), end: Math.max(period.end, day.end) };
}

/** Outside English, only phrases that count back from today are believed. */
function plainMeaning({ text, start, end }: ParsedResult, language: Language, now: number): Meaning | undefined {
  const words = wordsOf(text);
  if (end || !hasAny(words, `${language.cues} ${language.shared?.cue ?? ''}`, language)) return undefined;
  const time = start.date().getTime();
  if (!start.isCertain('year')) return start.isCertain('weekday') ? relative(unitAt(time, 'day')) : undefined;
  if (time >= unitAt(now, 'day').end) return undefined;
  const unit = unitOf(start, now);
  const count = unitsBack(time, unit, now);
  // "The last three minutes".
  if (count === 0 && start.isCertain('hour')) return undefined;
  if (unit !== 'day' && count === 1) return previous(unit, now);
  const isNamedDay = unit === 'day' && !start.isCertain('weekday');
  if (isNamedDay || count === 0 || hasAny(words, language.ago, language)) return ago(time, unit, now);
  return upToNow(unitAt(time, 'day').start, now);
}
