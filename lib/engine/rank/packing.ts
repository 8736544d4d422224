import { type Postings, postingsOf, ZONE_BITS, ZONE_SIZE, zoneOf } from './corpus.ts';

/*
 * Whole numbers as text that JSON needs no escapes for: five bits to a character, lowest first.
 * Characters from MORE on say that the number goes on; those from LAST on end it.
 */
const MORE = 40;
const LAST = 93;
/*
 * A term's list is a character for its weight in each note, then the step to each of those notes from the one before.
 * A common term has a weight for every note instead, so that nothing needs decoding to look one up.
 * The places follow, a slot for each weight. Slots come in blocks, so that finding one skips most of the others.
 */
export const WEIGHT_BASE = 35;
export const BEFORE_BLOCK = '~';
export const BETWEEN_SLOTS = ' ';
export const SLOTS_PER_BLOCK = 16;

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

export function unpackNumbers(text: string): number[] {
  const numbers: number[] = [];
  for (let offset = 0, number = 0, shift = 0; offset < text.length; offset++) {
    const code = text.charCodeAt(offset);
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

export function unpackPlaces(text: string): number[] {
  const numbers = unpackNumbers(text);
  const places: number[] = [];
  for (let at = 0, place = 0; at < numbers.length; at++) {
    const step = numbers[at] as number;
    if (step & 1) place = (((place >> ZONE_BITS) + ((step + 1) >> 1)) << ZONE_BITS) + (numbers[++at] as number);
    else place += step >> 1;
    places.push(place);
  }
  return places;
}

/** A function from a slot's number to its places. */
function slotReader(whole: () => string): (slot: number) => number[] {
  let blocks: string[] | undefined;
  return (slot) => {
    blocks ??= whole().split(BEFORE_BLOCK);
    const block = blocks[1 + Math.floor(slot / SLOTS_PER_BLOCK)] ?? '';
    return unpackPlaces(block.split(BETWEEN_SLOTS)[slot % SLOTS_PER_BLOCK] ?? '');
  };
}

export function unpackList(list: string, noteCount: number): Postings {
  const notes = new Uint32Array(noteCount);
  const weights = new Uint8Array(noteCount);
  // Without a call or a list between, since a new isolate interprets this for every note of every word.
  for (let index = 0, note = 0, offset = noteCount; index < noteCount; index++) {
    let code = list.charCodeAt(offset++);
    let shift = 0;
    for (; code < LAST; shift += 5, code = list.charCodeAt(offset++)) note += (code - MORE) << shift;
    note += (code - LAST) << shift;
    notes[index] = note;
    weights[index] = list.charCodeAt(index) - WEIGHT_BASE;
  }
  return postingsOf(
    { notes, weights, noteCount },
    slotReader(() => list),
  );
}

/** `places` is called only for a term that is read closely, since they are in a file of their own. */
export function unpackCommonList(list: string, noteCount: number, places: () => string): Postings {
  let listed: { notes: Uint32Array; weights: Uint8Array } | undefined;
  const listAll = (): NonNullable<typeof listed> => {
    const notes = new Uint32Array(noteCount);
    const weights = new Uint8Array(noteCount);
    for (let note = 0, index = 0; note < list.length; note++) {
      const code = list.charCodeAt(note);
      if (code === WEIGHT_BASE) continue;
      notes[index] = note;
      weights[index++] = code - WEIGHT_BASE;
    }
    return { notes, weights };
  };
  return {
    noteCount,
    get notes() {
      listed ??= listAll();
      return listed.notes;
    },
    get weights() {
      listed ??= listAll();
      return listed.weights;
    },
    weightIn: (note) => list.charCodeAt(note) - WEIGHT_BASE,
    placesIn: slotReader(places),
  };
}
