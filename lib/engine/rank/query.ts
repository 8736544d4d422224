import { fold } from '../../base/fold.ts';
import { tokenize } from '../text/analyze.ts';
import type { Token } from '../text/tokens.ts';

export interface QueryTerm {
  term: string;
  weight: number;
  /** The text it came from. */
  typed: string;
  /** Its place among the query's words; forms and parts have none. */
  position?: number;
  /** The query's words that this one may stand for. */
  synonymOf?: string[];
}

/** Words that must stand together in this order, and exact forms that must be in the same note. */
export interface Phrase {
  words: string[];
  forms: string[];
}

export interface Query {
  /** Its words, without operators and exclusions. */
  text: string;
  terms: QueryTerm[];
  prefixes: string[];
  phrases: Phrase[];
  excluded: Phrase[];
  excludedPrefixes: string[];
}

// A quoted phrase, an exclusion or a prefix. Whatever else the text holds is plain words, so no input is an error.
const OPERATOR = /(?<=^|\s)(-?)(?:["“„]([^"“”]+)["”“]|([^\s"“*-][^\s*]*)(\*?)(?=\s|$))/g;
const PART_WEIGHT = 0.3;
const IDENTIFIER_WEIGHT = 2;

/** Reads "phrases", -exclusions and prefix* out of a question. */
export function parseQuery(text: string): Query {
  const query = plainQuery('');
  const words = text.replace(OPERATOR, (whole, minus: string, quoted?: string, word = '', star = '') => {
    if (star) return takePrefix(word, minus ? query.excludedPrefixes : query.prefixes);
    // A minus before a number is a sign.
    if (quoted === undefined && (!minus || /^\d/.test(word))) return whole;
    const phrase = phraseOf(quoted ?? word);
    if (phrase.words.length > 0) (minus ? query.excluded : query.phrases).push(phrase);
    return minus ? '' : (quoted ?? '');
  });
  return { ...query, text: words.trim(), terms: termsOf(words, query.prefixes.length > 0) };
}

/** A query in which no character is an operator: for prompts and for the text of notes. */
export function plainQuery(text: string): Query {
  return {
    text: text.trim(),
    terms: termsOf(text, false),
    prefixes: [],
    phrases: [],
    excluded: [],
    excludedPrefixes: [],
  };
}

/** Moves the last word of `text` to `prefixes`, and returns the rest. */
function takePrefix(text: string, prefixes: string[]): string {
  const last = tokenize(text).findLast(({ role }) => role === 'word');
  if (!last) return '';
  prefixes.push(fold(text.slice(last.start, last.end)));
  return text.slice(0, last.start);
}

function phraseOf(text: string): Phrase {
  const tokens = tokenize(text);
  const termsIn = (role: Token['role']): string[] => tokens.filter((t) => t.role === role).map(({ term }) => term);
  return { words: termsIn('word'), forms: termsIn('form') };
}

function termsOf(text: string, hasPrefix: boolean): QueryTerm[] {
  const tokens = tokenize(text);
  const keepStopWords = !hasPrefix && tokens.every(({ stop }) => stop);
  const terms = new Map<string, QueryTerm>();
  let position = 0;
  for (const token of tokens) {
    const isWord = token.role === 'word';
    if (isWord) position++;
    if (token.stop && !keepStopWords) continue;
    const typed = text.slice(token.start, token.end);
    const weight = weightOf(token, typed);
    if (weight <= (terms.get(token.term)?.weight ?? 0)) continue;
    terms.set(token.term, { term: token.term, weight, typed, position: isWord ? position : undefined });
  }
  return [...terms.values()];
}

/** An identifier as typed counts for more than its parts; a hyphen between two plain words says little. */
function weightOf({ role }: Token, typed: string): number {
  if (role === 'part') return PART_WEIGHT;
  if (role === 'word') return 1;
  return /[\d_.+#]|-.*-/.test(typed) ? IDENTIFIER_WEIGHT : PART_WEIGHT;
}
