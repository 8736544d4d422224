import {
  BEFORE_BLOCK,
  BETWEEN_SLOTS,
  packNumber,
  packPlace,
  SLOTS_PER_BLOCK,
  WEIGHT_BASE,
} from '../../engine/rank/packing.ts';
import { isCommon } from '../../engine/rank/plan.ts';

export interface PackedTerm {
  key: string;
  /** How many notes have the term. */
  count: number;
  /** Together, its list. */
  notes: string;
  places: string;
}

const BLOCK_CODE = BEFORE_BLOCK.charCodeAt(0);
const SLOT_CODE = BETWEEN_SLOTS.charCodeAt(0);
const LONGEST_NUMBER = 7;

/** Writes one term's list after another, as `packing.ts` describes them. A note's places come before its weight. */
export class ListWriter {
  private readonly weights: Buffer;
  private readonly steps: Buffer;
  private places: Buffer = Buffer.allocUnsafe(1 << 16);
  private count = 0;
  private isDense = false;
  private slots = 0;
  private stepsLength = 0;
  private placesLength = 0;
  private previousNote = 0;

  constructor(noteCount: number) {
    this.weights = Buffer.allocUnsafe(noteCount);
    this.steps = Buffer.allocUnsafe(LONGEST_NUMBER * noteCount);
  }

  /** For a term that `count` notes have, in at most this many places. */
  start(count: number, mostPlaces: number): void {
    this.count = count;
    this.isDense = isCommon(count, this.weights.length);
    if (this.isDense) this.weights.fill(WEIGHT_BASE);
    const room = 2 * LONGEST_NUMBER * mostPlaces + this.weights.length;
    if (room > this.places.length) this.places = Buffer.allocUnsafe(room);
    this.slots = this.stepsLength = this.placesLength = this.previousNote = 0;
  }

  /** Notes come in the order of their numbers. */
  note(note: number): void {
    for (const slot = this.isDense ? note : this.slots; this.slots <= slot; this.slots++)
      this.places[this.placesLength++] = this.slots % SLOTS_PER_BLOCK === 0 ? BLOCK_CODE : SLOT_CODE;
    this.stepsLength = packNumber(this.steps, this.stepsLength, note - this.previousNote);
    this.previousNote = note;
  }

  place(place: number, previous: number): void {
    this.placesLength = packPlace(this.places, this.placesLength, place, previous);
  }

  /** All of the note's places, as an earlier list had them. */
  packedPlaces(packed: string): void {
    for (let at = 0; at < packed.length; at++) this.places[this.placesLength++] = packed.charCodeAt(at);
  }

  weight(weight: number): void {
    this.weights[this.slots - 1] = WEIGHT_BASE + weight;
  }

  end(key: string): PackedTerm {
    const { count, weights, steps, places } = this;
    const notes = this.isDense
      ? weights.toString('latin1')
      : weights.toString('latin1', 0, count) + steps.toString('latin1', 0, this.stepsLength);
    return { key, count, notes, places: places.toString('latin1', 0, this.placesLength) };
  }
}
