import { compareText } from '../../base/fold.ts';
import { stemsWithin } from '../text/stem.ts';
import { type Corpus, type Postings, placesIn } from './corpus.ts';
import type { Phrase, Query, QueryTerm } from './query.ts';
import { rarity } from './weights.ts';

/** One thing that a query asks for, with the postings that satisfy it: one list for a word, several for a prefix. */
export interface Clause {
  terms: string[];
  postings: Postings[];
  /** What a perfect match adds to a note's score. */
  worth: number;
  position?: number;
  synonymOf?: string[];
}

const MAX_CLAUSES = 32;
const MAX_COMPLETIONS = 256;

/** The query's clauses that some note satisfies. A long query is cut to its most telling terms. */
export function clausesOf(query: Query, corpus: Corpus): Clause[] {
  const wanted = [
    ...query.terms.map((term) => termClause(term, corpus)),
    ...query.prefixes.map((prefix) => clauseOf(completions(prefix, corpus), 1, corpus)),
  ];
  const found = wanted.filter(({ postings }) => postings.length > 0);
  const telling = new Set(found.toSorted((a, b) => b.worth - a.worth).slice(0, MAX_CLAUSES));
  return found.filter((clause) => telling.has(clause));
}

function termClause({ term, weight, position, synonymOf }: QueryTerm, corpus: Corpus): Clause {
  const clause = { ...clauseOf([term], weight, corpus), position, synonymOf };
  if (!synonymOf) return clause;
  // A rare synonym must not be worth more than the common word that was typed.
  const typed = Math.max(...synonymOf.map((word) => clauseOf([word], weight, corpus).worth));
  return { ...clause, worth: Math.min(clause.worth, typed) };
}

function clauseOf(terms: string[], weight: number, corpus: Corpus): Clause {
  const postings = terms.flatMap((term) => corpus.postings(term) ?? []);
  const commonest = Math.max(0, ...postings.map(({ noteCount }) => noteCount));
  return { terms, postings, worth: weight * rarity(commonest, corpus.noteCount) };
}

function completions(prefix: string, corpus: Corpus): string[] {
  const longer = corpus.termsStartingWith(prefix).sort((a, b) => a.length - b.length || compareText(a, b));
  const terms: string[] = [];
  for (const term of [...stemsWithin(prefix), ...longer]) {
    if (terms.length === MAX_COMPLETIONS) break;
    if (corpus.postings(term)) terms.push(term);
  }
  return terms;
}

/** A test for the hard parts of a query: every phrase is in the note, and nothing excluded is. */
export function constraintsOf(query: Query, corpus: Corpus): (note: number) => boolean {
  const excludedWords = query.excludedPrefixes.flatMap((prefix) => completions(prefix, corpus));
  const excluded = [...query.excluded, ...excludedWords.map((word) => ({ words: [word], forms: [] }))];
  return (note) =>
    query.phrases.every((phrase) => holdsPhrase(phrase, note, corpus)) &&
    !excluded.some((phrase) => holdsPhrase(phrase, note, corpus));
}

function holdsPhrase({ words, forms }: Phrase, note: number, corpus: Corpus): boolean {
  let starts: number[] | undefined;
  for (const [distance, word] of words.entries()) {
    const places = placesIn(corpus.postings(word), note);
    const here = new Set(places);
    starts = starts ? starts.filter((start) => here.has(start + distance)) : places;
    if (starts.length === 0) return false;
  }
  return forms.every((form) => placesIn(corpus.postings(form), note).length > 0);
}
