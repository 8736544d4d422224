/** The source of a pattern for any of these phrases, which commas part. A phrase is a pattern, and its apostrophes may be curly. */
export function anyOf(phrases: string): string {
  return `(?:${phrases
    .trim()
    .split(/,\s+/)
    .map((phrase) => phrase.replace(/\s+/g, ' ').replace(/'(?!’\])/g, "['’]"))
    .join('|')})`;
}

/** Finds any of these phrases as whole words, in any case. */
export function wordsLike(phrases: string): RegExp {
  return new RegExp(`\\b${anyOf(phrases)}(?!\\w)`, 'i');
}

/** Finds any of these phrases as the first words of a text. */
export function startLike(phrases: string): RegExp {
  return new RegExp(`^${anyOf(phrases)}(?!\\w)`, 'i');
}
