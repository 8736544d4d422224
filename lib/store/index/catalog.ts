import { FIELDS } from '../../engine/rank/corpus.ts';

/** Left out of default search: retired, or held for review. */
export const HIDDEN = 1;
export const TEMPLATE = 2;
/** A project's card. */
export const CARD = 4;
/** Pinned, a preference or a caveat. */
export const STANDING = 8;
/** Private or unreviewed, and so perhaps out of a reader's sight. */
export const RESTRICTED = 16;

const PASSAGE_COUNT = 1 + FIELDS.length;
const PASSAGE_STARTS = PASSAGE_COUNT + 1;

export interface CatalogState {
  /** Each followed by a zero character. */
  paths: string;
  offsets: Uint32Array;
  records: Uint32Array;
}

function withRoom(numbers: Uint32Array, needed: number): Uint32Array {
  if (needed <= numbers.length) return numbers;
  const larger = new Uint32Array(needed * 2);
  larger.set(numbers);
  return larger;
}

/**
 * The few numbers that scoring needs of every note, in flat arrays that load in a millisecond.
 * A contentless FTS4 table cannot delete, so a changed note gets a new number and its old one loses its path.
 */
export class Catalog {
  private readonly paths: string[];
  private offsets: Uint32Array;
  /** For each note: its flags, the length of each field, the number of passages, and each passage's first position. */
  records: Uint32Array;
  private used: number;

  constructor(state?: CatalogState) {
    this.paths = state?.paths.split('\0').slice(0, -1) ?? [];
    this.offsets = state?.offsets ?? new Uint32Array();
    this.records = state?.records ?? new Uint32Array();
    this.used = this.records.length;
  }

  state(): CatalogState {
    return {
      paths: [...this.paths, ''].join('\0'),
      offsets: this.offsets.subarray(0, this.paths.length),
      records: this.records.subarray(0, this.used),
    };
  }

  get capacity(): number {
    return this.paths.length;
  }

  add(path: string, flags: number, lengths: number[], passageStarts: number[]): number {
    const note = this.paths.push(path) - 1;
    const record = [flags, ...lengths, passageStarts.length].concat(passageStarts);
    this.offsets = withRoom(this.offsets, note + 1);
    this.offsets[note] = this.used;
    this.records = withRoom(this.records, this.used + record.length);
    this.records.set(record, this.used);
    this.used += record.length;
    return note;
  }

  remove(note: number): void {
    this.paths[note] = '';
  }

  /** Empty for a note that is gone. */
  path(note: number): string {
    return this.paths[note] ?? '';
  }

  flags(note: number): number {
    return this.records[this.offsets[note] as number] as number;
  }

  /** Whether the note is knowledge in use, and so counts towards statistics. */
  isInUse(note: number): boolean {
    return (this.flags(note) & (HIDDEN | TEMPLATE)) === 0;
  }

  /** The notes that have any of these flags. */
  withFlags(flags: number): number[] {
    const found: number[] = [];
    for (let note = 0; note < this.paths.length; note++) {
      if ((this.flags(note) & flags) !== 0 && this.paths[note]) found.push(note);
    }
    return found;
  }

  /** Those of them that are in use. */
  flagged(flags: number): number[] {
    return this.withFlags(flags).filter((note) => this.isInUse(note));
  }

  /** Where in `records` the lengths of the note's fields start. */
  lengthsAt(note: number): number {
    return (this.offsets[note] as number) + 1;
  }

  length(note: number, field: number): number {
    return this.records[this.lengthsAt(note) + field] as number;
  }

  passageStarts(note: number): Uint32Array {
    const offset = this.offsets[note] as number;
    const count = this.records[offset + PASSAGE_COUNT] as number;
    return this.records.subarray(offset + PASSAGE_STARTS, offset + PASSAGE_STARTS + count);
  }

  /** The numbers of the notes that exist. */
  notes(): number[] {
    const notes: number[] = [];
    for (let note = 0; note < this.paths.length; note++) if (this.paths[note]) notes.push(note);
    return notes;
  }

  /** Whether old versions take more room than the notes themselves, so that a rebuild pays. */
  isMostlyGarbage(): boolean {
    let surplus = 0;
    for (let note = 0; note < this.paths.length; note++) {
      surplus += (this.paths[note] ? -1 : 1) * (this.length(note, FIELDS.length - 1) + 50);
    }
    return surplus > 200_000;
  }
}
