import { memoized } from '../../base/memoized.ts';
import { overlap } from './analyze.ts';
import { bestSentence, hintOf } from './excerpt.ts';

/** Sentences with this share of their words in common disagree if a number, a name or a negation differs… */
const ALIKE = 0.5;
/** …and with this share whatever differs, since not every script marks a name, nor every language a negation. */
const NEARLY_SAME = 0.7;
const FEWEST_WORDS = 4;
const NEGATIONS = `no not never none nor neither cannot without nicht kein keine keinen nie ohne ne pas jamais sans nunca
sin não sem non niet geen inte ikke не нет без değil yok لا لم لن ليس नहीं 不 没`;
const NUMBER_WORDS = 'zero one two three four five six seven eight nine ten once twice';
const PARTICULAR_WORDS = new Set(`${NEGATIONS} ${NUMBER_WORDS}`.split(/\s/));

/** As written and with the small ones, since "not" and "no longer" are what matters here. */
function wordsIn(text: string): string[] {
  const prose = text.replace(/^#{1,6} .*/gm, '');
  return prose.split(/[\s"()*;:!?`。、，]+|[.,](?!\w)|(?=[\u3040-\u9fff])/).filter(Boolean);
}

/** A text's numbers, names and negations, in order. A word that `other` has in lower case is no name. */
function particularsOf(words: string[], other: string[]): string {
  const isParticular = (word: string): boolean => {
    const lower = word.toLowerCase();
    return PARTICULAR_WORDS.has(lower) || /[\d_/]|n['’]t$/.test(word) || (word !== lower && !other.includes(lower));
  };
  return words.filter(isParticular).join(' ');
}

export function differInParticulars(a: string, b: string): boolean {
  const [ofA, ofB] = [wordsIn(a), wordsIn(b)];
  return particularsOf(ofA, ofB) !== particularsOf(ofB, ofA);
}

/** Tells whether two passages answer a question, whose terms have these worths, in nearly the same words but differently. */
export function disagreement(worths: ReadonlyMap<string, number>): (a: string, b: string) => boolean {
  // A number may be what has changed.
  const hints = [...worths.keys()].filter((term) => !/\d/.test(term)).map(hintOf);
  const answerIn = memoized((text: string) => {
    const sentence = bestSentence(text, worths);
    const lower = sentence.toLowerCase();
    return { sentence, lower, asked: hints.filter((hint) => lower.includes(hint)).join(' ') };
  });
  return (a, b) => {
    const [first, second] = [answerIn(a), answerIn(b)];
    // If only one has a word of the question, the other is about something else.
    if (first.asked !== second.asked) return false;
    const [ofFirst, ofSecond] = [new Set(wordsIn(first.lower)), new Set(wordsIn(second.lower))];
    const shared = Math.min(ofFirst.size, ofSecond.size) < FEWEST_WORDS ? 0 : overlap(ofFirst, ofSecond);
    if (shared < ALIKE) return false;
    return differInParticulars(first.sentence, second.sentence) || (shared >= NEARLY_SAME && shared < 1);
  };
}

/** The label of the older of two notes that disagree. */
export const CORRECTED = 'a newer note differs';
