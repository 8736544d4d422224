/** How far a marker word may go. An exit has a reach too, and may give only the words whose own is at least that. */
export const REACH = { owner: 0, export: 1, agent: 2, public: 3 };

const MARKER = /qz[a-y]{3}k/g;

/** Hands out words that stand nowhere else, and that no stemmer changes. */
export class Markers {
  reaches = new Map();

  next(reach) {
    const letters = [...this.reaches.size.toString(25).padStart(3, '0')].map((digit) =>
      String.fromCharCode(97 + Number.parseInt(digit, 25)),
    );
    const word = `qz${letters.join('')}k`;
    this.reaches.set(word, reach);
    return word;
  }

  in(text) {
    return [...new Set(text.toLowerCase().match(MARKER))].filter((word) => this.reaches.has(word));
  }

  /** From now on, the words in `text` may go no further than this. */
  limit(text, reach) {
    for (const word of this.in(text)) this.reaches.set(word, Math.min(reach, this.reaches.get(word)));
  }

  below(reach) {
    return [...this.reaches].flatMap(([word, own]) => (own < reach ? [word] : []));
  }
}
