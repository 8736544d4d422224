import { type Corpus, placesIn } from './corpus.ts';
import { completions } from './plan.ts';
import type { Exclusion, Phrase, Query } from './query.ts';

/** How many words may stand between a command and one of its flags. */
const FLAG_REACH = 4;

/** A test for the hard parts of a query: every phrase is in the note, and nothing excluded is. */
export function constraintsOf(query: Query, corpus: Corpus): (note: number) => boolean {
  const excludedWords = query.excludedPrefixes.flatMap((prefix) => completions(prefix, corpus));
  const excluded = [...query.excluded, ...excludedWords.map((word) => ({ words: [word], forms: [] }))];
  if (query.phrases.length + excluded.length === 0) return () => true;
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

/**
 * The query with those exclusions read as text that are flags: a note has them after the same word, as in `rm -rf`,
 * or has one that is asked for alone. * `accept` tells which notes may show that.
 */
export function withFlagsAsText(query: Query, corpus: Corpus, accept: (note: number) => boolean = () => true): Query {
  const isFlag = ({ flag, words }: Exclusion): boolean =>
    flag !== undefined &&
    Array.from(corpus.postings(flag.form)?.notes ?? []).some((note) => {
      if (flag.after === undefined) return query.terms.length === 0 && accept(note);
      const commands = placesIn(corpus.postings(flag.after), note);
      const follows = (place: number): boolean => commands.some((at) => at < place && place <= at + FLAG_REACH);
      return placesIn(corpus.postings(words[0] ?? ''), note).some(follows) && accept(note);
    });
  const flags = query.excluded.filter(isFlag);
  if (flags.length === 0) return query;
  const terms = new Map(
    [...query.terms, ...flags.flatMap(({ flag }) => flag?.terms ?? [])].map((one) => [one.term, one]),
  );
  return { ...query, terms: [...terms.values()], excluded: query.excluded.filter((one) => !flags.includes(one)) };
}
