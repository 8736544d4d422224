import { type Postings, ZONE_SIZE, zoneOf } from './corpus.ts';

/*
 * Whole numbers as text that JSON needs no escapes for: five bits to a character, lowest first.
 * Characters from MORE on say that the number goes on; those from LAST on end it.
 */
const MORE = 40;
const LAST = 93;
/*
 * A term's list is a character for its weight in each note, then the step to each of those notes from the one before,
 * then for each note a separator and the places. Scoring reads only up to the first separator.
 */
export const WEIGHT_BASE = 35;
export const SEPARATOR = ' ';

export function packNumber(bytes: Uint8Array, offset: number, number: number): number {
  let at = offset;
  let rest = number;
  for (; rest > 31; rest >>>= 5) bytes[at++] = MORE + (rest & 31);
  bytes[at] = LAST + rest;
  return at + 1;
}

/** A step within a zone is one even number. A step to another zone is an odd one, then the offset there. */
export function packPlace(bytes: Uint8Array, offset: number, place: number, previous: number): number {
  const zones = zoneOf(place) - zoneOf(previous);
  if (zones === 0) return packNumber(bytes, offset, 2 * (place - previous));
  return packNumber(bytes, packNumber(bytes, offset, 2 * zones - 1), place % ZONE_SIZE);
}

export class Unpacker {
  private readonly text: string;
  offset: number;

  constructor(text: string, offset = 0) {
    this.text = text;
    this.offset = offset;
  }

  next(): number {
    let number = 0;
    for (let shift = 0; ; shift += 5) {
      const code = this.text.charCodeAt(this.offset++);
      // Past the end of damaged text the code is NaN, which must end the number too.
      if (!(code < LAST)) return number | ((code - LAST) << shift);
      number |= (code - MORE) << shift;
    }
  }
}

export function unpackPlaces(text: string): number[] {
  const unpacker = new Unpacker(text);
  const places: number[] = [];
  for (let place = 0; unpacker.offset < text.length; ) {
    const step = unpacker.next();
    place = step & 1 ? (zoneOf(place) + ((step + 1) >> 1)) * ZONE_SIZE + unpacker.next() : place + (step >> 1);
    places.push(place);
  }
  return places;
}

/** `whole` gives the list with its places, which a common term has in a file of their own. */
export function unpackList(list: string, noteCount: number, whole: () => string): Postings {
  const notes = new Uint32Array(noteCount);
  const weights = new Uint8Array(noteCount);
  let offset = noteCount;
  // Without calls, since a new isolate interprets this loop for every note of every word.
  for (let index = 0, note = 0; index < noteCount; index++) {
    let code = list.charCodeAt(offset++);
    let shift = 0;
    for (; code < LAST; shift += 5, code = list.charCodeAt(offset++)) note += (code - MORE) << shift;
    note += (code - LAST) << shift;
    notes[index] = note;
    weights[index] = list.charCodeAt(index) - WEIGHT_BASE;
  }
  let packedPlaces: string[] | undefined;
  const places = (index: number): number[] => {
    packedPlaces ??= whole().split(SEPARATOR);
    return unpackPlaces(packedPlaces[index + 1] ?? '');
  };
  return { notes, weights, noteCount, places };
}
