import { createHash } from 'node:crypto';

export const LOWER = 'abcdefghijklmnopqrstuvwxyz';
export const UPPER = LOWER.toUpperCase();
export const DIGITS = '0123456789';
export const HEX = `${DIGITS}abcdef`;
export const BASE62 = LOWER + UPPER + DIGITS;

/** Makes up values at run time, the same ones for the same seed, so that the repository holds none. */
export function madeUp(seed) {
  let count = 0;
  const next = () => createHash('sha256').update(`${seed} ${count++}`).digest().readUInt32BE();
  return (length, alphabet = BASE62) => Array.from({ length }, () => alphabet[next() % alphabet.length]).join('');
}
