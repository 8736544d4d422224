import { stem as stemEnglish } from 'porter2';

const RUSSIAN_ENDING =
  /(?<=...)(?:иями|ями|ами|ием|иям|иях|ого|его|ому|ему|ыми|ими|ться|тся|[аеия]ть|[аяое]я|[иыое]е|[иыое]и|[иыоеая]м|[иыая]х|[уюи]ю|[ое]в|ия|[аеиоуыьюя])$/;
const ARABIC_ARTICLE = /^[وبكف]?ال(?=...)/;

/** Reduces a folded word to its stem: Snowball for English, a light cut of inflections for Russian and Arabic. */
export function stem(word: string): string {
  if (/^[ -~]*$/.test(word)) return /\d/.test(word) ? word : stemEnglish(word);
  return word.replace(RUSSIAN_ENDING, '').replace(ARABIC_ARTICLE, '');
}

const WORD_TAILS = ' e d g ng n on ion tion y ty t nt ent s ss l le ble ve ce nce r'.split(' ');

/** Stems shorter than `prefix` that a word starting with it can have: `configura*` must find `configur`. */
export function stemsWithin(prefix: string): string[] {
  const stems = WORD_TAILS.map((tail) => stem(prefix + tail));
  return [...new Set(stems)].filter((candidate) => candidate.length <= prefix.length && candidate !== prefix);
}
