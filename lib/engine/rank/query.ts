import { fold } from '../../base/fold.ts';
import { ANALYZER, type Analyzer, isSymbol, tokenize } from '../text/analyze.ts';
import { ROOT_MARK } from '../text/arabic.ts';
import type { Token } from '../text/basic-tokens.ts';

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

export interface Exclusion extends Phrase {
  /** `-rf` may be a flag instead: its exact form, the word before it, and what to search for then. */
  flag?: { form: string; after?: string; terms: QueryTerm[] };
}

export interface Query {
  /** Its words, without operators and exclusions. */
  text: string;
  /** Only these very terms count, and no word that is like one. */
  isExact?: boolean;
  terms: QueryTerm[];
  prefixes: string[];
  phrases: Phrase[];
  excluded: Exclusion[];
  excludedPrefixes: string[];
}

// A quoted phrase, an exclusion or a prefix. Whatever else the text holds is plain words, so no input is an error.
const OPERATOR = /(?<=^|\s)(-?)(?:["“„]([^"“”]+)["”“]|([^\s"“*-][^\s*]*)(\*?)(?=\s|$))/g;
const QUESTION_START = /^\s*(?:wh(?:at|en|ere|ich|o|y)|how|is|are|do|does|did|can|should)\s/i;
const QUESTION_MARK = /[^\s?] ?[?？؟]["”]?\s*$/;
const PART_WEIGHT = 0.3;
const ROOT_WEIGHT = 0.6;
const IDENTIFIER_WEIGHT = 2;

/** Reads "phrases", -exclusions and prefix* out of a question. An exact query has them wherever they stand. */
export function parseQuery(text: string, { analyzer = ANALYZER, isExact = false } = {}): Query {
  const query = { ...plainQuery(''), isExact };
  const take = (whole: string, minus: string, quoted: string | undefined, word = '', star = '', at = 0): string => {
    if (star) return takePrefix(word, minus ? query.excludedPrefixes : query.prefixes, analyzer);
    // A minus before a number is a sign.
    if (quoted === undefined && (!minus || /^\d/.test(word))) return whole;
    if (!isExact && isProse(text, whole, at)) return whole;
    const phrase = phraseOf(quoted ?? word, analyzer);
    if (phrase.words.length === 0) return minus ? '' : (quoted ?? '');
    if (minus)
      query.excluded.push({ ...phrase, flag: isExact ? undefined : flagOf(whole, text.slice(0, at), analyzer) });
    else query.phrases.push(phrase);
    return minus ? '' : (quoted ?? '');
  };
  const words = /["“„*-]/.test(text) ? text.replace(OPERATOR, take) : text;
  return { ...query, text: words.trim(), terms: termsOf(words, query.prefixes.length > 0, analyzer) };
}

/** Whether what looks like a phrase or an exclusion is part of a sentence. Exclusions may still follow a question. */
function isProse(text: string, operator: string, at: number): boolean {
  if (!operator.startsWith('-')) return QUESTION_MARK.test(text);
  if (/^-["“„]/.test(operator)) return false;
  // As in `->`.
  if (isSymbol(operator)) return true;
  return QUESTION_MARK.test(text) || (QUESTION_START.test(text) && /\s[^\s-]/.test(text.slice(at)));
}

function flagOf(operator: string, before: string, analyzer: Analyzer): Exclusion['flag'] {
  const terms = termsOf(operator, true, analyzer).map((term) => ({ ...term, position: undefined }));
  const form = terms.find(({ term }) => term.startsWith('-'))?.term;
  const after = tokenize(before, analyzer).findLast(({ role }) => role === 'word')?.term;
  return form ? { form, after, terms } : undefined;
}

/** A query in which no character is an operator: for prompts and for the text of notes. */
export function plainQuery(text: string, analyzer: Analyzer = ANALYZER): Query {
  return {
    text: text.trim(),
    terms: termsOf(text, false, analyzer),
    prefixes: [],
    phrases: [],
    excluded: [],
    excludedPrefixes: [],
  };
}

/** Moves the last word of `text` to `prefixes`, and returns the rest. */
function takePrefix(text: string, prefixes: string[], analyzer: Analyzer): string {
  const last = tokenize(text, analyzer).findLast(({ role }) => role === 'word');
  if (!last) return '';
  prefixes.push(fold(text.slice(last.start, last.end)));
  return text.slice(0, last.start);
}

function phraseOf(text: string, analyzer: Analyzer): Phrase {
  const tokens = tokenize(text, analyzer);
  const termsIn = (role: Token['role']): string[] => tokens.filter((t) => t.role === role).map(({ term }) => term);
  return { words: termsIn('word'), forms: termsIn('form') };
}

function termsOf(text: string, hasPrefix: boolean, analyzer: Analyzer): QueryTerm[] {
  const tokens = tokenize(text, analyzer);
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
  for (const { typed } of analyzer === ANALYZER ? [...terms.values()] : []) {
    const term = respelt(typed);
    if (term && !terms.has(term)) terms.set(term, { term, weight: 1, typed });
  }
  return [...terms.values()];
}

/** The term for a word with its hyphen left out or put in: `email` for `e-mail`, `utf-8` for `UTF8`. */
function respelt(typed: string): string | undefined {
  if (/^[a-z]+\d+$/i.test(typed)) return typed.toLowerCase().replace(/\d/, '-$&');
  return /^[a-z]+-[a-z\d]+$/i.test(typed) ? tokenize(typed.toLowerCase().replace('-', ''))[0]?.term : undefined;
}

/** An identifier as typed counts for more than its parts; a hyphen between two plain words says little. */
function weightOf({ role, term }: Token, typed: string): number {
  // Dashes and dots are also the punctuation of prose.
  if (isSymbol(term)) return /^[-.]+$/.test(term) ? PART_WEIGHT : IDENTIFIER_WEIGHT;
  if (term.startsWith(ROOT_MARK)) return ROOT_WEIGHT;
  if (role === 'part') return PART_WEIGHT;
  if (role === 'word') return 1;
  return /[\d_.+#]|^-|-.*-/.test(typed) ? IDENTIFIER_WEIGHT : PART_WEIGHT;
}

/** The terms that the query's phrases and exclusions test. */
export function operatorTerms({ phrases, excluded }: Query): string[] {
  const ofFlags = excluded.flatMap(({ flag }) => (flag ? [flag.form, flag.after ?? flag.form] : []));
  return [...phrases, ...excluded].flatMap(({ words, forms }) => [...words, ...forms]).concat(ofFlags);
}
