/*
 * A vocabulary is the sorted words of an index in one string, each between line breaks. It needs no parsing, and the
 * runtime's own text search finds any part of a word in it sooner than a loop over an array could.
 */

/** Letters only, and not the pairs of a script without spaces. Only such terms have relatives. */
export function isWord(term: string): boolean {
  return /^[a-z\u00c0-\u0dff\u10a0-\u10ff\u1e00-\u1fff]{2,40}$/.test(term);
}

export function vocabularyOf(sortedWords: string[]): string {
  return ['', ...sortedWords, ''].join('\n');
}

/** The words that hold `part`. A line break in it stands for the start or the end of a word. */
export function wordsWith(vocabulary: string, part: string): string[] {
  const words: string[] = [];
  for (let at = vocabulary.indexOf(part); at >= 0; ) {
    const end = vocabulary.indexOf('\n', at + 1);
    words.push(vocabulary.slice(vocabulary.lastIndexOf('\n', at) + 1, end));
    at = vocabulary.indexOf(part, end);
  }
  return words;
}
