const PLAIN_ASCII = /^[ -~]*$/;
// Only accents and vowel points that people leave out when they type. Indic and kana marks change the word.
const OPTIONAL_MARKS = /[\u0300-\u036f]|[\u0591-\u05c7]|[\u064b-\u065f]|\u0670|\u0640|\ufe0f/g;
const UNDECOMPOSED: Record<string, string> = { ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', ł: 'l', đ: 'd', ı: 'i', ς: 'σ' };

/** Lower case without accents, ligatures or width variants, so that `cafe` equals `Café`. */
export function fold(text: string): string {
  if (PLAIN_ASCII.test(text)) return text.toLowerCase();
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(OPTIONAL_MARKS, '')
    .replace(/[ßæœøłđıς]/g, (letter) => UNDECOMPOSED[letter] ?? letter)
    .normalize('NFC');
}

/** The form in which names (paths, titles, tags) are compared: case and Unicode composition do not count. */
export function nameKey(name: string): string {
  return (PLAIN_ASCII.test(name) ? name : name.normalize('NFC')).toLowerCase();
}

/** An order that is the same in every locale and runtime. */
export function compareText(a: string, b: string): number {
  if (a === b) return 0;
  return a < b ? -1 : 1;
}
