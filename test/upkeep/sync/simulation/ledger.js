/** Each is one word, so that it can be found again after a merge by line, by sentence or by word. */
export const markersIn = (text) => text.match(/\b(?:Fact|Secret)\d+\b/g) ?? [];

export const isSecret = (marker) => marker.startsWith('Secret');

/** Hands out marker words, and knows which were saved and not removed on purpose. */
export class Ledger {
  count = 0;
  saved = [];
  removed = [];

  marker(kind = 'Fact') {
    return `${kind}${++this.count}`;
  }

  sentence(kind) {
    return `${this.marker(kind)} holds.`;
  }

  /** Someone who saw `before` made `after` of it. */
  record(before, after) {
    const [old, now] = [markersIn(before), markersIn(after)];
    this.saved.push(...now.filter((marker) => !old.includes(marker)));
    this.removed.push(...old.filter((marker) => !now.includes(marker)));
  }

  wanted() {
    return this.saved.filter((marker) => !this.removed.includes(marker));
  }
}
