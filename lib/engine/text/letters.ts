import { lastAtOrBefore } from '../../base/lists.ts';

/** Soft hyphens, joiners and direction marks, which nobody sees, and the Hindi dot, which few type. */
const UNTYPED = /[\u00ad\u200b-\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]|\u093c/g;
/** Arabic, Persian, Indic, Thai and Lao digits. */
const DIGIT = /[\u0660-\u0669\u06f0-\u06f9०-९০-৯੦-੯૦-૯௦-௯౦-౯೦-೯൦-൯๐-๙໐-໙]/g;
/** Hindi letters that have their dot built in. */
const DOTTED = /[\u0929\u0931\u0934\u0958-\u095f]/g;
/** Letters and marks that keyboards and habits put for one another. The first of each group stands for the rest. */
const ALIKE = [
  '\u064a\u0649\u06cc',
  '\u0643\u06a9',
  '\u0647\u0629',
  '\u0627\u0671',
  '\u0902\u0901',
  'dð',
  "'ʼʻ‘´",
  '-\u2010\u2011',
];
const VARIANT = new RegExp(`[${ALIKE.map((group) => group.slice(1)).join('')}]`, 'g');

/** One spelling for each letter and digit that can be typed in several ways. The length stays, and so do offsets. */
export function withStandardLetters(text: string): string {
  return text
    .replace(VARIANT, (letter) => ALIKE.find((group) => group.includes(letter))?.[0] ?? letter)
    .replace(DOTTED, (letter) => letter.normalize('NFD').charAt(0))
    .replace(DIGIT, (digit) => {
      // Each script's zero ends in 0, but in the Indic scripts in 6.
      const code = digit.charCodeAt(0);
      return String((code & 15) - (code > 0x900 && code < 0xe00 ? 6 : 0));
    });
}

/** The text without those characters, and a function from an offset in it to the same place in the original. */
export function withoutUntyped(text: string): [text: string, originalOffset: (offset: number) => number] {
  const gaps: number[] = [];
  const kept = text.replace(UNTYPED, (_, at: number) => {
    gaps.push(at - gaps.length);
    return '';
  });
  return [kept, (offset) => offset + lastAtOrBefore(gaps.length + 1, (count) => (gaps[count - 1] as number) <= offset)];
}

/** In the order of their combining marks, from U+0300 on. */
const ACCENTS = ['grave', 'acute', 'circ', 'tilde', '', '', '', '', 'uml', '', 'ring', '', 'caron'];
const NAMED: Record<string, string> = { shy: '', zwj: '', zwnj: '', szlig: 'ß', ccedil: 'ç', oslash: 'ø' };
const ENTITY = /&(?:#([1-9]\d{2,3}|x[\da-f]{2,4})|([a-z]{3,6}));/gi;

/** Spells out the HTML entities that stand inside words. */
export function withoutEntities(text: string): string {
  return text.replace(ENTITY, (entity, code: string | undefined, name = '') => {
    // Below the first letter with an accent, a character may be markup or a line break.
    if (code) return Number(`0${code}`) >= 0xad ? String.fromCharCode(Number(`0${code}`)) : entity;
    const accent = ACCENTS.indexOf(name.slice(1));
    if (accent >= 0) return (name[0] + String.fromCharCode(0x300 + accent)).normalize();
    return Object.hasOwn(NAMED, name) ? (NAMED[name] as string) : entity;
  });
}
