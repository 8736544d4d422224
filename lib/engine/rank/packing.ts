import { ZONE_SIZE, zoneOf } from './corpus.ts';

/*
 * Whole numbers as text that JSON needs no escapes for: five bits to a character, lowest first.
 * Characters from MORE on say that the number goes on; those from LAST on end it.
 */
const MORE = 40;
const LAST = 93;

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

export function unpackPlaces(text: string, start: number, end: number): number[] {
  const unpacker = new Unpacker(text, start);
  const places: number[] = [];
  for (let place = 0; unpacker.offset < end; ) {
    const step = unpacker.next();
    place = step & 1 ? (zoneOf(place) + ((step + 1) >> 1)) * ZONE_SIZE + unpacker.next() : place + (step >> 1);
    places.push(place);
  }
  return places;
}
