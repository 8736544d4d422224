/** For each letter, the letters that often follow it in English words and in names in code. */
const FOLLOWERS: Record<string, string> = {
  a: 'bcdfgiklmnprstuvwxy',
  b: 'aeijlorsuy',
  c: 'acehiklorstuy',
  d: 'abdegilmorsuy',
  e: 'abcdefgilmnpqrstvwxy',
  f: 'aefilortuy',
  g: 'aeghilnorsu',
  h: 'aeiortu',
  i: 'abcdefglmnoprstvxz',
  j: 'aeosu',
  k: 'aeisu',
  l: 'adefilostuy',
  m: 'abeilmopsuy',
  n: 'acdefgiklnostuvy',
  o: 'abcdfgijklmnoprstuvwx',
  p: 'aehiloprstuy',
  q: 'lu',
  r: 'acdegiklmnorstuvy',
  s: 'acehiklmopqstuwy',
  t: 'acehilmoprstuwy',
  u: 'abcdefgilmnprst',
  v: 'aeio',
  w: 'aehinors',
  x: 'eipt',
  y: 'elmnops',
  z: 'aeio',
};

const SHORTEST_RANDOM = 8;
const SHORTEST_OF_ONE_CASE = 12;
const SHORTEST_NUMBER = 16;

const HEXADECIMAL = /^(?=.*\d)(?=.*[a-f])(?:0x)?[\da-f][\da-f-]{11,}$/i;
const ONE_WORD = /^(?:[A-Z]?[a-z]+|[A-Z]+)$/;
/** A word in camelCase, a run of capitals, a number, or a symbol that does not join the parts of a name. */
const PIECE = /[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+|[^\w\s./-]/g;
/** As in `tls`, `v2`, `x509` and `k8s`. */
const PART_OF_NAME = /^(?:[a-z]*\d*[a-z]?|[A-Z]*\d*[A-Z]?)$/;

function oddPairsIn(word: string): number {
  const letters = word.toLowerCase();
  let odd = 0;
  for (let at = 1; at < letters.length; at++)
    if (FOLLOWERS[letters.charAt(at - 1)]?.includes(letters.charAt(at)) === false) odd++;
  return odd;
}

/** A word costs only its odd pairs of letters. Stray letters, numbers and symbols cost by themselves. */
function costOf(piece: string): number {
  if (/^\d/.test(piece)) return 0.5 + (piece.length > 4 ? piece.length / 5 : 0);
  if (piece.length <= 2) return piece.length === 1 || oddPairsIn(piece) > 0 ? 1 : 0.75;
  return oddPairsIn(piece);
}

/** How much of `value` cannot be read as words, in about one point for each surprise. */
export function oddnessOf(value: string): number {
  const parts = value.split(/[._/-]/);
  const isName = parts.length > 1 && parts.every((part) => PART_OF_NAME.test(part));
  // A name such as `k8s-db-v2` is made of abbreviations, so there only its longer words count.
  const pieces = value.match(isName ? /[a-z]{4,}/gi : PIECE) ?? [];
  return pieces.reduce((sum, piece) => sum + costOf(piece), 0);
}

/** Whether a machine, and not a person, seems to have chosen `value`. */
export function looksRandom(value: string): boolean {
  if (value.length < SHORTEST_RANDOM || !/[A-Za-z\d]/.test(value)) return false;
  if (/^[\d\W]+$/.test(value)) return value.length >= SHORTEST_NUMBER && /^\d+$/.test(value);
  if (HEXADECIMAL.test(value)) return true;
  // The pairs of letters say nothing about the words of other languages.
  if (/[^ -~]/.test(value) && !/\d\D+\d/.test(value)) return false;
  if (ONE_WORD.test(value)) return value.length >= SHORTEST_OF_ONE_CASE && oddnessOf(value) >= value.length * 0.3;
  // The upper limit lets a random tail count behind a long, readable prefix.
  return oddnessOf(value) >= Math.min(Math.max(3, value.length / 5), 6);
}
