import type { Clause } from '../../engine/rank/clauses.ts';
import { FIELDS, FIRST_PASSAGE_ZONE, type Postings, placesIn, zoneOf } from '../../engine/rank/corpus.ts';
import type { Query } from '../../engine/rank/query.ts';
import type { Ranked } from '../../engine/rank/score.ts';
import { rarity } from '../../engine/rank/weights.ts';
import { isSymbol, topicTerms } from '../../engine/text/analyze.ts';
import { isWithin } from '../../engine/text/likeness.ts';
import type { NoteIndex } from '../../store/index/note-index.ts';
import type { Found } from '../search/find.ts';
import { isSmallTalk } from './small-talk.ts';

/** A few notes say little about how rare a word is, so rarity is judged as if there were this many more. */
const IMAGINED_NOTES = 50;
/** A note is relevant when it has this share of what the question asks… */
const ENOUGH_SHARE = 0.4;
/** …or, of a long prompt, more than one very rare word's worth in one passage. */
const ENOUGH_RARE_WORDS = 1.3;
/** …or this share of one question within the prompt, with a rare word among it. */
const ENOUGH_OF_QUESTION = 0.5;
const RARE_WORD = 0.6;
/** Notes far below the best one are noise beside it. */
const SHARE_OF_BEST = 0.35;
/** A note that owes this share of its score to its meaning need not have the words. */
const MOSTLY = 0.6;
/** A word that is only like the one that was asked for is weaker evidence. */
const SURENESS_OF_RELATIVE = 0.75;
const SHORTEST_GUESSED = 5;
const SURENESS_OF_GUESS = 0.6;
/** The parts of an identifier weigh less than this, and do not stand for it. */
const LEAST_WEIGHT = 0.5;
const TITLE_ZONE = FIELDS.indexOf('title');

export interface Word {
  term: string;
  /** Its place among the question's words. */
  position?: number;
  /** Its own postings and those of its synonyms and relatives, each with how surely it stands for the word. */
  lists: { postings: Postings; sureness: number }[];
  /** 1 for a word that a single note has. */
  worth: number;
}

const worthOf = (words: Word[]): number => words.reduce((sum, { worth }) => sum + worth, 0);

/** 1 for a word that one of these notes has, and less the more have it. */
export function worthAmong(notesWithWord: number, noteCount: number): number {
  return rarity(notesWithWord, noteCount + IMAGINED_NOTES) / rarity(1, noteCount + IMAGINED_NOTES);
}

export function subjectWords(query: Query, clauses: Clause[], { corpus }: NoteIndex): Word[] {
  const words = query.terms.filter(
    ({ term, position, typed }) => position !== undefined && topicTerms(typed).size > 0 && !isSmallTalk(term),
  );
  const symbols = query.terms.filter(({ term, weight }) => isSymbol(term) && weight > 1 && corpus.postings(term));
  return [...words, ...symbols].map(({ term, typed, position }) => {
    const lists = clauses
      .filter(({ asked, synonymOf }) => asked?.typed === typed || asked?.term === term || synonymOf?.includes(term))
      .filter(({ asked }) => (asked?.weight ?? 0) >= LEAST_WEIGHT || asked?.synonymOf)
      .flatMap((clause) => clause.postings.map((postings, at) => ({ postings, sureness: surenessOf(clause, at) })))
      .filter(({ sureness }) => sureness > 0);
    const own = corpus.postings(term);
    if (own) lists.push({ postings: own, sureness: 1 });
    return { term, position, lists, worth: worthAmong(own?.noteCount ?? 0, corpus.noteCount) };
  });
}

/** Any short word is near some other, and most words of a prompt are in no note, so a loose guess is no evidence. */
function surenessOf({ shares, terms, asked, isGuess }: Clause, at: number): number {
  const share = shares[at] as number;
  if (share === 1) return 1;
  if (!isGuess) return SURENESS_OF_RELATIVE * share;
  const [word = '', term = ''] = [asked?.term, terms[at]];
  const isClose = isWithin(1, word, term) || term.includes(word.slice(0, Math.max(SHORTEST_GUESSED, word.length - 2)));
  return word.length >= SHORTEST_GUESSED && isClose ? SURENESS_OF_GUESS : 0;
}

/** The words of each clause that asks something. In a rambling prompt, the rest is background. */
function questionsIn(prompt: string, words: Word[]): Word[][] {
  return prompt
    .split(/(?<=[,.;:!?])\s+|(?<=[\n。？])/)
    .filter((clause) => /[?？]\s*$|\b(?:why|how|what|where)\b/i.test(clause))
    .map((clause) => topicTerms(clause))
    .map((terms) => words.filter(({ term }) => terms.has(term)));
}

export function isFoundByMeaning({ signals, score }: Ranked): boolean {
  return (signals.embedding ?? 0) > MOSTLY * score;
}

/** Search always has a best hit. A pack takes only the notes that clear a bar. */
export function relevantOnly({ ranked, clauses, view: { index } }: Found, query: Query): Ranked[] {
  const words = subjectWords(query, clauses, index);
  if (words.length === 0) return [];
  const questions = questionsIn(query.text, words);

  const isRelevant = (entry: Ranked): boolean => {
    const { note, passage, signals } = entry;
    if (signals.entities || isFoundByMeaning(entry)) return true;
    const matches = words.map((word) =>
      word.lists.map(({ postings, sureness }) => ({ sureness, zones: placesIn(postings, note).map(zoneOf) })),
    );
    const wordsIn = (isWanted: (zone: number) => boolean): Word[] =>
      words.flatMap((word, at) => {
        const found = (matches[at] ?? []).filter(({ zones }) => zones.some(isWanted));
        const sureness = Math.max(...found.map((match) => match.sureness));
        return found.length > 0 ? [{ ...word, worth: sureness * word.worth }] : [];
      });
    if (worthOf(wordsIn(() => true)) >= ENOUGH_SHARE * worthOf(words)) return true;

    const together = wordsIn((zone) => zone < FIRST_PASSAGE_ZONE || zone === FIRST_PASSAGE_ZONE + passage);
    if (worthOf(together) >= ENOUGH_RARE_WORDS) return true;
    if (questions.some((question) => answers(together, question))) return true;

    const inTitle = wordsIn((zone) => zone === TITLE_ZONE);
    return worthOf(inTitle) > 0.5 && 2 * inTitle.length >= topicTerms(index.note(note).title).size;
  };
  const relevant = ranked.filter(isRelevant);
  return relevant.filter(({ score }) => score >= SHARE_OF_BEST * (relevant[0]?.score ?? 0));
}

function answers(present: Word[], question: Word[]): boolean {
  const shared = worthOf(present.filter(({ term }) => question.some((word) => word.term === term)));
  return shared >= Math.max(RARE_WORD, ENOUGH_OF_QUESTION * worthOf(question));
}
