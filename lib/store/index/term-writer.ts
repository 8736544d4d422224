import { withoutEntities } from '../../engine/text/letters.ts';
import { symbolTokens, tokensOfChunk } from '../../engine/text/tokens.ts';

const IN_CHUNK = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte > 127 || /[\w+#.'-]/.test(String.fromCharCode(byte))),
);
const SLOT_BITS = 20;
const MEMORY_BYTES = 16 << 20;
/** A record: the chunk's length, the lengths of its words and extras, the two counts, then those three texts. */
const HEADER_BYTES = 5;
const LONGEST_FIELD = 255;

/** Bytes that are appended to. */
class ByteList {
  bytes: Buffer = Buffer.allocUnsafe(1 << 16);
  length = 0;

  reserve(more: number): void {
    if (this.length + more <= this.bytes.length) return;
    const larger = Buffer.allocUnsafe(2 * (this.length + more));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
  }

  copy(source: Uint8Array, start: number, count: number): void {
    this.reserve(count);
    const { bytes, length } = this;
    for (let at = 0; at < count; at++) bytes[length + at] = source[start + at] as number;
    this.length += count;
  }

  write(text: string): void {
    this.reserve(3 * text.length);
    this.length += this.bytes.write(text, this.length);
  }
}

/**
 * Writes text as FTS4 takes it: UTF-8 terms, each followed by a space. It gives the same terms as `tokenize`.
 * Text repeats its words, so each chunk's terms are remembered, in flat bytes: as strings in a Map they lie all over
 * the heap, and fetching them takes four times as long.
 */
export class TermWriter {
  private readonly input = new ByteList();
  private readonly output = new ByteList();
  private readonly extras = new ByteList();
  private readonly memory = new ByteList();
  /** Where in `memory` the record for a hash starts, plus one. */
  private readonly slots = new Uint32Array(1 << SLOT_BITS);
  private remembered = 0;
  private wordCount = 0;
  private termCount = 0;

  /** Writes the words in order and then the forms and parts, so that a phrase sees only words. */
  write(text: string): { wordCount: number; termCount: number } {
    this.input.length = this.extras.length = this.wordCount = this.termCount = 0;
    this.input.write(`${withoutEntities(text)} `);
    const { bytes, length } = this.input;
    let start = 0;
    let hash = 0;
    for (let at = 0; at < length; at++) {
      const byte = bytes[at] as number;
      if (IN_CHUNK[byte]) {
        hash = Math.imul(hash ^ byte, 0x9e3779b1);
        continue;
      }
      if (at > start) this.writeChunk(start, at - start, hash >>> (32 - SLOT_BITS));
      start = at + 1;
      hash = 0;
    }
    for (const { term } of symbolTokens(text)) {
      this.extras.write(`${term} `);
      this.termCount++;
    }
    this.output.copy(this.extras.bytes, 0, this.extras.length);
    return { wordCount: this.wordCount, termCount: this.termCount };
  }

  private writeChunk(start: number, length: number, firstSlot: number): void {
    const memory = this.memory.bytes;
    let slot = firstSlot;
    while (this.slots[slot] !== 0 && !this.isRecordOf((this.slots[slot] as number) - 1, start, length))
      slot = (slot + 1) % this.slots.length;
    const record = (this.slots[slot] as number) - 1;
    if (record < 0) {
      this.analyse(start, length, slot);
      return;
    }
    const wordBytes = memory[record + 1] as number;
    this.output.copy(memory, record + HEADER_BYTES + length, wordBytes);
    this.extras.copy(memory, record + HEADER_BYTES + length + wordBytes, memory[record + 2] as number);
    this.wordCount += memory[record + 3] as number;
    this.termCount += memory[record + 4] as number;
  }

  private isRecordOf(record: number, start: number, length: number): boolean {
    const memory = this.memory.bytes;
    const input = this.input.bytes;
    if (memory[record] !== length) return false;
    for (let at = 0; at < length; at++) if (memory[record + HEADER_BYTES + at] !== input[start + at]) return false;
    return true;
  }

  private analyse(start: number, length: number, slot: number): void {
    const { input, output, extras, memory } = this;
    const tokens = tokensOfChunk(input.bytes.toString('utf8', start, start + length));
    const words = tokens.filter(({ role }) => role === 'word');
    const [wordsAt, extrasAt] = [output.length, extras.length];
    output.write(words.reduce((text, { term }) => `${text}${term} `, ''));
    if (words.length < tokens.length)
      extras.write(tokens.reduce((text, { term, role }) => (role === 'word' ? text : `${text}${term} `), ''));
    this.wordCount += words.length;
    this.termCount += tokens.length;
    const header = [length, output.length - wordsAt, extras.length - extrasAt, words.length, tokens.length];
    if (Math.max(...header) > LONGEST_FIELD) return;
    this.slots[slot] = memory.length + 1;
    memory.copy(Uint8Array.from(header), 0, HEADER_BYTES);
    memory.copy(input.bytes, start, length);
    memory.copy(output.bytes, wordsAt, output.length - wordsAt);
    memory.copy(extras.bytes, extrasAt, extras.length - extrasAt);
    if (++this.remembered > this.slots.length / 2 || memory.length > MEMORY_BYTES) {
      this.slots.fill(0);
      memory.length = this.remembered = 0;
    }
  }

  get offset(): number {
    return this.output.length;
  }

  /** What has been written. The writer is empty again afterwards. */
  take(): Uint8Array {
    const written = new Uint8Array(this.output.bytes.subarray(0, this.output.length));
    this.output.length = 0;
    return written;
  }
}
