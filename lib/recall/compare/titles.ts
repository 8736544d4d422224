import { STOP_WORDS } from '../../engine/text/stop-words.ts';

export interface Titled {
  title: string;
  body: string;
}

/** Whole words, neither stemmed nor split, since `getName` and `get` name different things. */
export function wordsIn(text: string): string[] {
  return text.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
}

/** A title that only repeats the opening words, as one that Sheaf derives does, names no subject. */
export function hasName({ title, body }: Titled): boolean {
  const words = wordsIn(title).join(' ');
  const opening = wordsIn(body.slice(0, 2 * title.length + 20)).join(' ');
  const isRepeated = opening === words || (wordsIn(title).length > 2 && opening.startsWith(words));
  return words !== '' && !isRepeated;
}

/** The telling words of one title that the other lacks. */
export function ownTitleWords(own: Titled, other: Titled): string[] {
  const shared = new Set(wordsIn(other.title));
  const words = wordsIn(own.title);
  const telling = words.filter((word) => !STOP_WORDS.has(word));
  // A page may be about a stop word, such as an operator.
  return (telling.length > 0 ? telling : words).filter((word) => !shared.has(word));
}

/** Titles that differ only in their numbers, such as days or versions: each note is true of its own. */
export function areInSeries(a: Titled, b: Titled): boolean {
  const patternOf = ({ title }: Titled): string => title.replace(/\d+(?:[-./]\d+)*/g, '0');
  return a.title !== b.title && patternOf(a) === patternOf(b) && hasName(a) && hasName(b);
}

/** A page names its subject within about this many words. */
const OPENING = 30;

/** A note's words, and those of its title that the other note's title lacks. */
interface Side {
  title: string[];
  own: string[];
  body: string[];
}

function sideOf(note: Titled, other: Titled): Side {
  return { title: wordsIn(note.title), own: ownTitleWords(note, other), body: wordsIn(note.body) };
}

/** Whether a page says a word of its own title over `factor` times as often as the other, or alone opens with it. */
function stressesTitle({ own, body }: Side, other: Side, factor: number): boolean {
  return own.some((word) => {
    const count = (words: string[]): number => words.filter((one) => one === word).length;
    const opens = (words: string[]): boolean => words.slice(0, OPENING).includes(word);
    return count(body) > factor * count(other.body) || (opens(body) && !opens(other.body));
  });
}

/** Whether a page that mentions both subjects mentions its own first. */
function leadsWithTitle({ own, body }: Side, other: Side): boolean {
  const first = (words: string[]): number => body.findIndex((word) => words.includes(word));
  return first(own) >= 0 && first(own) < first(other.own);
}

/** "Before lunch" and "After lunch", or "Cats on dogs" and "Dogs on cats": so small a difference is deliberate. */
function differInSmallWords(a: string[], b: string[]): boolean {
  const withoutArticles = (words: string[]): string => words.filter((word) => !/^(?:a|an|the)$/.test(word)).join();
  const telling = (words: string[]): string =>
    [...new Set(words)]
      .filter((word) => !STOP_WORDS.has(word))
      .sort()
      .join();
  return withoutArticles(a) !== withoutArticles(b) && telling(a) === telling(b);
}

/** Two pages from one mould, such as `sin` and `cos`: each dwells on its own title. A renamed copy does not. */
export function areSiblings(first: Titled, second: Titled): boolean {
  if (!hasName(first) || !hasName(second) || first.title === second.title) return false;
  const [a, b] = [sideOf(first, second), sideOf(second, first)];
  if (differInSmallWords(a.title, b.title)) return true;
  if (leadsWithTitle(a, b) && leadsWithTitle(b, a)) return true;
  // Edits change counts by chance, so unrelated titles need clear signs on both sides.
  const sharesWord = a.title.some((word) => b.title.includes(word) && !STOP_WORDS.has(word));
  const areSingleWords = a.title.length === 1 && b.title.length === 1;
  if (!sharesWord && !areSingleWords) return stressesTitle(a, b, 1.3) && stressesTitle(b, a, 1.3);
  const saysTitle = ({ own, body }: Side): boolean => own.every((word) => body.includes(word));
  const differInOneWord = a.title.length === b.title.length && a.own.length === 1 && b.own.length === 1;
  if (sharesWord && differInOneWord && saysTitle(a) && saysTitle(b)) return true;
  const [marksA, marksB] = [stressesTitle(a, b, 1), stressesTitle(b, a, 1)];
  return (marksA && (marksB || saysTitle(b))) || (marksB && saysTitle(a));
}
