// Every rule leaves at least three letters, the length of most roots.
/** "For the" and "and". The article is gone already. */
const PREFIX = /^(?:لل|و(?=....))(?=...)/;
/** Gender, number or case, and then a possessor. */
const ENDINGS = /(?<=...)(?:ي?(?:ات|ون|ين|[هت])|ان|و?ا|ي)?(?:ها|هم|ه)?$/;
/** The letters of prepositions, conjunctions and verb forms, which only a dictionary could tell from a word's own. */
const LEADING_LETTERS = /^[وفبلكايتم]+(?=...)/;
const LONG_VOWELS = /[اوي]/g;

/** Keeps a root apart from a word that is spelt the same. */
export const ROOT_MARK = '√';

export function isArabic(term: string): boolean {
  return /^[\u0621-\u064a]+$/.test(term);
}

export function arabicStem(word: string): string {
  return word.replace(PREFIX, '').replace(ENDINGS, '');
}

/** A guess at the consonants that a stem shares with its family, since Arabic also inflects in front and inside. */
export function arabicRoot(stem: string): string {
  const bare = stem.replace(LEADING_LETTERS, '');
  const consonants = bare.replace(LONG_VOWELS, '');
  return ROOT_MARK + (consonants.length >= 3 ? consonants : bare);
}
