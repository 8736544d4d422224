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

export function unpackNumbers(text: string, start = 0, end: number = text.length): number[] {
  const numbers: number[] = [];
  let number = 0;
  let shift = 0;
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code < LAST) {
      number |= (code - MORE) << shift;
      shift += 5;
    } else {
      numbers.push(number | ((code - LAST) << shift));
      number = shift = 0;
    }
  }
  return numbers;
}

export function unpackPlaces(text: string, start: number, end: number): number[] {
  const numbers = unpackNumbers(text, start, end);
  const places: number[] = [];
  let place = 0;
  for (let at = 0; at < numbers.length; at++) {
    const step = numbers[at] as number;
    place =
      step % 2 === 0 ? place + step / 2 : (zoneOf(place) + (step + 1) / 2) * ZONE_SIZE + (numbers[++at] as number);
    places.push(place);
  }
  return places;
}
