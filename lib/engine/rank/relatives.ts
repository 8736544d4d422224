import { compareText } from '../../base/fold.ts';
import { isWithin, sharedStart } from '../text/likeness.ts';
import { STOP_WORDS } from '../text/stop-words.ts';
import { wordsWith } from '../text/vocabulary.ts';
import type { Lexicon } from './corpus.ts';

/** A word of the index that may be another form of the one that was asked for. */
export interface Relative {
  term: string;
  /** From 0 to 1. */
  likeness: number;
  noteCount: number;
}

type Candidate = [term: string, likeness: number];

/** Words that start with the same letters, this many, are a family. */
export const FAMILY_LENGTH = 4;
const LEAST_LIKENESS = 0.4;
const MOST_IN_FAMILY = 12;
/** Each of these may cost a published index a request. */
const MOST_FROM_AFAR = 3;
/** A shorter word lies inside too many others by chance. */
const SHORTEST_PART = 5;
/** `preview` is no kind of `review`. */
const SHORTEST_FIRST_PART = 3;
const SHORTEST_CORE = 8;
const LONGEST_ENDING = 2;
const SHORTEST_WITH_SLIP = 3;
const SHORTEST_WITH_ANY_SLIP = 7;
const SHORTEST_WITH_TWO_SLIPS = 8;
/** The least for a word that lies whole inside another. */
const COMPOUND_LIKENESS = 0.65;
const UMLAUT_LIKENESS = 0.95;

/** The share of their letters that two words have in common. */
function likenessOf(shared: number, a: string, b: string): number {
  return (2 * shared) / (a.length + b.length);
}

/** The most alike of those that some note has. */
function closest(candidates: Candidate[], most: number, word: string, lexicon: Lexicon): Relative[] {
  const relatives: Relative[] = [];
  const inOrder = candidates
    .filter(([term, likeness]) => likeness >= LEAST_LIKENESS && term !== word && !STOP_WORDS.has(term))
    .sort((a, b) => b[1] - a[1] || compareText(a[0], b[0]));
  for (const [term, likeness] of inOrder) {
    if (relatives.length === most) break;
    const noteCount = lexicon.count(term);
    if (noteCount !== undefined && !relatives.some((known) => known.term === term))
      relatives.push({ term, likeness, noteCount });
  }
  return relatives;
}

/** Inflections and derivations in any language: `papel` and `papéis`, `postg` and `postgres`. */
export function familyOf(word: string, lexicon: Lexicon): Relative[] {
  if (word.length < FAMILY_LENGTH) return [];
  const members = lexicon.wordsStartingWith(word.slice(0, FAMILY_LENGTH));
  const candidates = members.map((term): Candidate => {
    const shared = sharedStart(word, term);
    const isFirstPart = shared === word.length && shared >= SHORTEST_PART;
    return [term, Math.max(likenessOf(shared, word, term), isFirstPart ? COMPOUND_LIKENESS : 0)];
  });
  return closest(candidates, MOST_IN_FAMILY, word, lexicon);
}

/** Compounds that hold the word, the word's own last part, `Mueller` for `Müller`, and perhaps slips of the hand. */
export function distantRelativesOf(word: string, withSlips: boolean, lexicon: Lexicon): Relative[] {
  if (word.length < (withSlips ? SHORTEST_WITH_SLIP : SHORTEST_PART)) return [];
  const vocabulary = lexicon.vocabulary();
  const candidates = [
    ...compoundsOf(word, vocabulary),
    ...umlautSpellingsOf(word, vocabulary),
    ...(withSlips ? slipsOf(word, vocabulary) : []),
  ];
  return closest(candidates, MOST_FROM_AFAR, word, lexicon);
}

function compoundsOf(word: string, vocabulary: string): Candidate[] {
  if (word.length < SHORTEST_PART) return [];
  // A long word is still itself without its ending.
  const core = word.slice(0, Math.max(SHORTEST_CORE, word.length - LONGEST_ENDING));
  const wholes = wordsWith(vocabulary, core).filter((term) => term.indexOf(core) >= SHORTEST_FIRST_PART);
  const parts = wordsWith(vocabulary, `${word.slice(-SHORTEST_PART)}\n`).filter(
    (term) => word.endsWith(term) && word.length - term.length >= SHORTEST_FIRST_PART,
  );
  return [...wholes, ...parts].map((term) => [
    term,
    Math.max(COMPOUND_LIKENESS, likenessOf(Math.min(core.length, term.length), word, term)),
  ]);
}

function umlautSpellingsOf(word: string, vocabulary: string): Candidate[] {
  const spellings = [...word.matchAll(/([aou])(e?)(?=..)/g)].map(
    ({ 0: found, 1: vowel, 2: e, index }) =>
      `${word.slice(0, index)}${vowel}${e ? '' : 'e'}${word.slice(index + found.length)}`,
  );
  return spellings.filter((term) => vocabulary.includes(`\n${term}\n`)).map((term) => [term, UMLAUT_LIKENESS]);
}

function slipsOf(word: string, vocabulary: string): Candidate[] {
  // One slip leaves the start or the end whole, so only those words are compared.
  const half = word.length >> 1;
  const near = [
    ...wordsWith(vocabulary, `\n${word.slice(0, half)}`),
    ...wordsWith(vocabulary, `${word.slice(half + 1)}\n`),
  ];
  const allowed = word.length < SHORTEST_WITH_TWO_SLIPS ? 1 : 2;
  // Most short words are one letter from some other word, so there only a dropped or a swapped letter is a slip.
  const isLikely = (term: string): boolean =>
    (term[0] === word[0] || word.length >= SHORTEST_WITH_ANY_SLIP) &&
    (word.length >= SHORTEST_PART || [...word].every((letter) => term.includes(letter))) &&
    term.length >= Math.min(word.length, SHORTEST_PART);
  return near
    .filter((term) => isWithin(allowed, word, term) && isLikely(term))
    .map((term) => [term, 1 - (isWithin(1, word, term) ? 1 : 2) / (Math.max(word.length, term.length) + 1)]);
}
