import { lastAtOrBefore } from '../../base/lists.ts';
import { isWord, vocabularyOf } from '../../engine/text/vocabulary.ts';

/** Every word that the index has had since it was last built. In FTS4 they lie scattered between their doclists. */
export class Vocabulary {
  text: string;

  constructor(text: string = vocabularyOf([])) {
    this.text = text;
  }

  /** Where the first word that is not below `word` starts. */
  private offsetOf(word: string): number {
    const { text } = this;
    const isBelow = (offset: number): boolean => {
      const start = text.lastIndexOf('\n', offset - 1) + 1;
      return text.slice(start, text.indexOf('\n', start)) < word;
    };
    return lastAtOrBefore(text.length, isBelow) + 1;
  }

  startingWith(prefix: string): string[] {
    return this.text
      .slice(this.offsetOf(prefix), this.offsetOf(`${prefix}\uffff`))
      .split('\n')
      .slice(0, -1);
  }

  add(terms: Iterable<string>): void {
    const pieces: string[] = [];
    let copied = 0;
    for (const word of [...new Set(terms)].filter(isWord).sort()) {
      const offset = this.offsetOf(word);
      if (this.text.startsWith(`${word}\n`, offset)) continue;
      pieces.push(this.text.slice(copied, offset), word, '\n');
      copied = offset;
    }
    if (pieces.length > 0) this.text = pieces.join('') + this.text.slice(copied);
  }
}
