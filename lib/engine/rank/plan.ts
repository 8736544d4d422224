import { compareText } from '../../base/fold.ts';
import { stemsWithin } from '../text/stem.ts';
import { isWord } from '../text/vocabulary.ts';
import type { Lexicon } from './corpus.ts';
import type { Query, QueryTerm } from './query.ts';
import { distantRelativesOf, familyOf, type Relative } from './relatives.ts';
import { rarity } from './weights.ts';

/** One thing that a query asks for, and the terms that satisfy it: a word and its relatives, or a prefix's words. */
export interface Want {
  terms: string[];
  /** How much of the worth each term can earn: 1 for the word itself. */
  shares: number[];
  /** What a perfect match adds to a note's score. */
  worth: number;
  /** Whether it takes part in choosing passages and judging proximity. */
  isReadClosely: boolean;
  /** For an index of format 1, which is scored as it was when it was deployed. */
  isPlain?: boolean;
  /** What it stands for. A prefix has none. */
  asked?: QueryTerm;
  /** No note has that word, so the terms are its nearest, the best first. */
  isGuess?: boolean;
  position?: number;
  synonymOf?: string[];
}

const MAX_WANTS = 32;
const MAX_COMPLETIONS = 256;
/** The most that a relative earns beside the word itself, and in its place. */
const RELATIVE_SHARE = 0.8;
const GUESS_SHARE = 0.99;
/** A rare form of a common word tells little, so this much of a word's rarity is its family's. */
const FAMILY_RARITY = 0.3;
/** In every language a longer word says more. One of `USUAL_LENGTH` letters weighs 1, and each letter adds this. */
const WEIGHT_PER_LETTER = 0.06;
const USUAL_LENGTH = 5;
const FULL_LENGTH = 10;
/** A word that fills a page of hits needs no help from the whole vocabulary. */
const RARE_BELOW = 10;
/** Only the rarest few words get that help, which bounds the work for a long prompt. */
const MOST_RARE_WORDS = 4;
/** A word that more notes have than this, and than a tenth of all, is common. */
const COMMON_ABOVE = 1500;
const ALWAYS_READ = 2;

/** Such a word tells little, and has the most places. A published index keeps those apart. */
export function isCommon(notesWithTerm: number, noteCount: number): boolean {
  return notesWithTerm > Math.max(COMMON_ABOVE, noteCount / 10);
}

/** What to look up for a query. A long one is cut to its most telling terms. */
export function planOf(query: Query, lexicon: Lexicon): Want[] {
  const found = [
    ...wantsOfTerms(query, lexicon),
    ...query.prefixes.map((prefix) => wantOf(completions(prefix, lexicon), 1, lexicon)),
  ].filter(({ terms }) => terms.length > 0);
  const telling = found.toSorted((a, b) => b.worth - a.worth).slice(0, MAX_WANTS);
  for (const want of telling.slice(0, ALWAYS_READ)) want.isReadClosely = true;
  return found.filter((want) => telling.includes(want));
}

function notesWith(term: string, lexicon: Lexicon): number {
  return (lexicon.count(term) ?? 0) + (lexicon.countElsewhere?.(term) ?? 0);
}

function wantOf(wanted: string[], weight: number, lexicon: Lexicon): Want {
  const terms = wanted.filter((term) => lexicon.count(term) !== undefined);
  const commonest = Math.max(0, ...wanted.map((term) => notesWith(term, lexicon)));
  return {
    terms,
    shares: terms.map(() => 1),
    worth: weight * rarity(commonest, lexicon.noteCount),
    isPlain: lexicon.isPlain,
    isReadClosely: Boolean(lexicon.isPlain) || !isCommon(commonest, lexicon.noteCount),
  };
}

function wantsOfTerms({ terms, isExact }: Query, lexicon: Lexicon): Want[] {
  const words = isExact || lexicon.isPlain ? [] : terms.filter(({ term, position }) => position && isWord(term));
  const rarest = words
    .map((word) => ({ word, notes: notesWith(word.term, lexicon) }))
    .filter(({ notes }) => notes < RARE_BELOW)
    .sort((a, b) => a.notes - b.notes || b.word.term.length - a.word.term.length)
    .slice(0, MOST_RARE_WORDS)
    .map(({ word }) => word);
  return terms.map((asked) => {
    const { term, weight, position, synonymOf } = asked;
    const want: Want = { ...wantOf([term], weight, lexicon), asked, position, synonymOf };
    // A rare synonym must not be worth more than the common word that was typed.
    if (synonymOf)
      want.worth = Math.min(want.worth, Math.max(...synonymOf.map((word) => wantOf([word], weight, lexicon).worth)));
    if (!words.includes(asked) || !want.isReadClosely) return want;
    // Capitals make an abbreviation or a name in code, which is short by design, and seldom mistyped.
    const isSpeltOut = !/.[A-Z]/.test(asked.typed);
    if (isSpeltOut) want.worth *= 1 + WEIGHT_PER_LETTER * (Math.min(term.length, FULL_LENGTH) - USUAL_LENGTH);
    const hasSynonym = terms.some((other) => other.synonymOf?.includes(term) && notesWith(other.term, lexicon) > 0);
    want.isGuess = want.terms.length === 0 && !lexicon.countElsewhere?.(term) && !hasSynonym;
    const distant = rarest.includes(asked) ? distantRelativesOf(term, want.isGuess && isSpeltOut, lexicon) : [];
    const relatives = [...distant, ...familyOf(term, lexicon)].filter(
      (relative) =>
        !terms.some((other) => other.term === relative.term) &&
        (want.isGuess || !isCommon(relative.noteCount, lexicon.noteCount)),
    );
    addRelatives(want, notesWith(term, lexicon), relatives, lexicon.noteCount);
    return want;
  });
}

/** A relative earns less the less alike it is, and the more notes have the word, it or a closer relative. */
function addRelatives(want: Want, notesWithWord: number, candidates: Relative[], noteCount: number): void {
  const relatives = candidates
    .sort((a, b) => b.likeness - a.likeness || b.noteCount - a.noteCount)
    .filter(({ term }, at, all) => all.findIndex((other) => other.term === term) === at);
  const ofWord = rarity(notesWithWord, noteCount);
  const notesOfFamily = relatives.reduce((sum, one) => sum + one.noteCount * one.likeness ** 2, notesWithWord);
  const blended = ofWord + FAMILY_RARITY * (rarity(notesOfFamily, noteCount) - ofWord);
  want.worth *= blended / ofWord;
  let notes = notesWithWord;
  for (const relative of relatives) {
    notes += relative.noteCount;
    const rarityKept = Math.min(1, rarity(notes, noteCount) / blended);
    want.terms.push(relative.term);
    want.shares.push((want.isGuess ? GUESS_SHARE : RELATIVE_SHARE) * relative.likeness * rarityKept);
  }
}

export function completions(prefix: string, lexicon: Lexicon): string[] {
  const longer = lexicon.termsStartingWith(prefix).sort((a, b) => a.length - b.length || compareText(a, b));
  const terms: string[] = [];
  for (const term of [...stemsWithin(prefix), ...longer]) {
    if (terms.length === MAX_COMPLETIONS) break;
    if (lexicon.count(term) !== undefined) terms.push(term);
  }
  return terms;
}
