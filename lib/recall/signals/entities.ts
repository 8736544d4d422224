import { placesIn } from '../../engine/rank/corpus.ts';
import { topicTerms } from '../../engine/text/analyze.ts';
import { textsOf } from '../../store/note/properties.ts';
import { proseOf } from '../graph/facts.ts';
import { namesIn } from '../graph/names.ts';
import { type Evidence, type Shares, type Signal, wordClauses } from './signal.ts';

const SHARE = 0.5;
const SOURCES = 2;
/** A name that more notes have is no bridge between two of them. */
const MOST_MENTIONS = 12;
const MOST_NAMES = 6;
const MOST_WORDS = 5;

/** The names in the sentences of a leader's best passage, and in its properties, that also hold a word of the question. */
function namesNear({ view, query }: Evidence, number: number, passage: number): string[] {
  const note = view.note(number);
  const { text } = view.passage(note, passage);
  const properties = Object.entries(view.properties(note)).map(
    ([key, value]) => `${key}: ${textsOf(value).join(', ')}`,
  );
  const isAsked = (sentence: string): boolean => {
    const words = topicTerms(sentence.replaceAll('_', ' '));
    return query.terms.some(({ term }) => words.has(term));
  };
  const sentences = [...properties.filter((line) => !/^title:/i.test(line)), ...proseOf(text)].filter(isAsked);
  return [...new Set(sentences.flatMap((sentence) => namesIn(sentence, () => true)))].slice(0, MOST_NAMES);
}

/**
 * A question may describe someone without naming them: "what did the payments owner decide". A leader that answers one
 * part gives the name, and notes that have both that name and the rest of the question gain.
 */
export const entities: Signal = (evidence) => {
  const { query, leaders } = evidence;
  const { index } = evidence.view;
  const shares: Shares = new Map();
  const words = wordClauses(evidence);
  const isQuestion = /^(?:wh\w+|how)\b/i.test(query.text);
  const hasName = /\s[A-Z][a-z]/.test(query.text);
  if (!isQuestion || hasName || words.length > MOST_WORDS) return shares;
  for (const { note: source, passage, score } of leaders.slice(0, SOURCES)) {
    const missing = words.filter(({ postings }) => placesIn(postings[0], source).length === 0);
    if (missing.length === 0 || missing.length === words.length) continue;
    for (const name of namesNear(evidence, source, passage)) {
      // Any part of a name may stand for it.
      const parts = [...topicTerms(name)].filter((term) => !words.some(({ terms }) => terms.includes(term)));
      const mentions = parts
        .flatMap((term) => index.corpus.postings(term) ?? [])
        .filter(({ noteCount }) => noteCount <= MOST_MENTIONS);
      for (const note of new Set(mentions.flatMap(({ notes }) => Array.from(notes)))) {
        const answered = missing.filter(({ postings }) => postings.some((list) => list.weightIn(note) > 0)).length;
        if (answered > 0)
          shares.set(note, Math.max(shares.get(note) ?? 0, (SHARE * score * answered) / missing.length));
      }
    }
  }
  return shares;
};
