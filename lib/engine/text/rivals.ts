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

/** Whether two passages answer a question, whose terms have these worths, in nearly the same words but differently. */
export function disagree(a: string, b: string, worths: ReadonlyMap<string, number>): boolean {
  const sentences = [a, b].map((text) => bestSentence(text, worths));
  const [first = '', second = ''] = sentences.map((sentence) => sentence.toLowerCase());
  // If only one has a word of the question, the other is about something else. A number may be what has changed.
  const hints = [...worths.keys()].filter((term) => !/\d/.test(term)).map(hintOf);
  if (hints.some((hint) => first.includes(hint) !== second.includes(hint))) return false;
  const [ofFirst, ofSecond] = [new Set(wordsIn(first)), new Set(wordsIn(second))];
  const shared = Math.min(ofFirst.size, ofSecond.size) < FEWEST_WORDS ? 0 : overlap(ofFirst, ofSecond);
  if (shared < ALIKE) return false;
  return differInParticulars(sentences[0] ?? '', sentences[1] ?? '') || (shared >= NEARLY_SAME && shared < 1);
}

/** The label of the older of two notes that disagree. */
export const CORRECTED = 'a newer note differs';
