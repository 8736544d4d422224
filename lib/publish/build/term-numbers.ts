const SPACE = 32;

/** Numbers the distinct terms in UTF-8 text. It makes a string only for each new one, not for each of millions. */
export class TermNumbers {
  readonly terms: string[] = [];
  /** The terms' bytes, each followed by a space, and where each starts. */
  private pool = new Uint8Array(1 << 16);
  private readonly starts = [0];
  private readonly hashes: number[] = [];
  /** A term's number plus one, at or after the slot for its hash. */
  private slots = new Uint32Array(1 << 12);

  /** Calls `visit` with the number of each term from `start` to `end`, where every term is followed by a space. */
  each(text: Uint8Array, start: number, end: number, visit: (term: number) => void): void {
    let from = start;
    let hash = 0;
    for (let at = start; at < end; at++) {
      const byte = text[at] as number;
      hash = Math.imul(hash ^ byte, 0x9e3779b1);
      if (byte !== SPACE) continue;
      visit(this.numberOf(text, from, at + 1 - from, hash >>> 8));
      from = at + 1;
      hash = 0;
    }
  }

  private numberOf(text: Uint8Array, start: number, length: number, hash: number): number {
    const { slots, pool, starts } = this;
    for (let slot = hash & (slots.length - 1); slots[slot] !== 0; slot = (slot + 1) & (slots.length - 1)) {
      const term = (slots[slot] as number) - 1;
      const known = starts[term] as number;
      let same = 0;
      while (same < length && pool[known + same] === text[start + same]) same++;
      if (same === length) return term;
    }
    return this.add(text.subarray(start, start + length), hash);
  }

  private add(bytes: Uint8Array, hash: number): number {
    const term = this.terms.push(Buffer.from(bytes).toString('utf8', 0, bytes.length - 1)) - 1;
    const start = this.starts[term] as number;
    if (start + bytes.length > this.pool.length)
      this.pool = new Uint8Array(Buffer.concat([this.pool], 2 * this.pool.length));
    this.pool.set(bytes, start);
    this.starts.push(start + bytes.length);
    this.hashes.push(hash);
    const isCrowded = 2 * term > this.slots.length;
    if (isCrowded) this.slots = new Uint32Array(4 * this.slots.length);
    for (let placed = isCrowded ? 0 : term; placed <= term; placed++) {
      let slot = (this.hashes[placed] as number) & (this.slots.length - 1);
      while (this.slots[slot] !== 0) slot = (slot + 1) & (this.slots.length - 1);
      this.slots[slot] = placed + 1;
    }
    return term;
  }
}
