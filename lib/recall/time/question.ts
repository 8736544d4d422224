import { plainQuery, type Query } from '../../engine/rank/query.ts';
import { topicTerms } from '../../engine/text/analyze.ts';
import type { Period } from '../../store/note/dates.ts';
import { isOnlyFillers } from './languages.ts';
import { type TimePhrase, timePhrases } from './phrases.ts';
import { anyWord, wordsOf } from './words.ts';

/** What a question says about time. */
export interface AskedTime {
  phrases: TimePhrase[];
  /** The question without them. It is empty if the question asks about nothing else. */
  subject: Query;
  /** As in "what changed last week". */
  isOnlyTime: boolean;
  /** Set when it asks how things stood in a period that is over. */
  stoodIn?: Period;
}

const ASKS = anyWord('what which who whom whose where when why how did was were');
/** A question about a change, or one that compares with the present, needs today's truth too. */
const ABOUT_TODAY = anyWord('now still currently current anymore since change changed changes new updated replaced');
const CLAUSE_END = /[,.;:!?](?:\s+|$)|[\n。？]/g;
/** Up to this many words are a query, even if they ask nothing. */
const FEW_WORDS = 5;

export async function timeAskedIn(query: Query, now: number = Date.now()): Promise<AskedTime | undefined> {
  const { text } = query;
  const phrases = (await timePhrases(text, now)).filter((phrase) => !isQuoted(phrase, query));
  const [first] = phrases;
  if (!first) return undefined;
  // Blanks keep every other word in its place.
  const rest = phrases.reduce((left, { from, to }) => left.slice(0, from).padEnd(to) + left.slice(to), text);
  const isOnlyTime = query.prefixes.length === 0 && query.phrases.length === 0 && isOnlyFillers(rest, first.language);
  const { terms, text: words } = plainQuery(isOnlyTime ? '' : rest.replace(/ +/g, ' '));
  const start = Math.min(...phrases.map(({ period }) => period.start));
  const end = Math.max(...phrases.map(({ period }) => period.end));
  const looksBack = !isOnlyTime && end <= now && !ABOUT_TODAY.test(rest) && isAskedAbout(first, rest);
  // "Who was there on 8 May" has no other word to look for.
  const subject = isOnlyTime || topicTerms(rest).size > 0 ? { ...query, text: words, terms } : query;
  return { phrases, subject, isOnlyTime, stoodIn: looksBack ? { start, end } : undefined };
}

/** In quotes, "last week" is words to find. */
function isQuoted({ name }: TimePhrase, { phrases }: Query): boolean {
  const terms = topicTerms(name);
  return phrases.some(({ words }) => words.some((word) => terms.has(word)));
}

/** A prompt may name a time in passing: "It broke yesterday. Which port do we use?" asks about today. */
function isAskedAbout({ from }: TimePhrase, rest: string): boolean {
  const ends = [...rest.matchAll(CLAUSE_END)].map(({ index }) => index + 1);
  const clauses = [0, ...ends]
    .map((start, at) => ({ end: ends[at] ?? rest.length, text: rest.slice(start, ends[at]) }))
    .filter(({ text }) => wordsOf(text).length > 0);
  // A time that stands alone, as in "In June, which port…", belongs to the next clause or else to the last.
  const own = (clauses.find(({ end }) => end > from) ?? clauses.at(-1))?.text ?? '';
  if (/[?？]$/.test(own.trim()) || ASKS.test(own)) return true;
  return clauses.length === 1 && wordsOf(own).length <= FEW_WORDS;
}
