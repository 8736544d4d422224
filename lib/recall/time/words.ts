/** A pattern for any of the words, in which `_` stands for a space. */
export function oneOf(words: string): string {
  const longestFirst = words.split(/\s+/).sort((a, b) => b.length - a.length);
  return `(?:${longestFirst.join('|').replaceAll('_', '\\s+')})`;
}

/** The words of a text, in lower case. Japanese and Chinese come in whole runs. */
export function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
}

/** Finds any of the words, but not inside a longer one. */
export function anyWord(words: string): RegExp {
  return new RegExp(`\\b${oneOf(words)}\\b`, 'i');
}
