import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import { SheafError } from '../../base/errors.ts';

export interface Decoded {
  /** The text without a byte-order mark, and with `\n` for every line end. */
  text: string;
  encoding: string;
  /** Nothing in the file names its encoding, so this one is the likeliest of several. */
  guessed: boolean;
}

interface Form {
  encoding: string;
  bomLength: number;
  guessed: boolean;
}

const load = createRequire(import.meta.url);
const iconv = (): typeof import('iconv-lite') => load('iconv-lite');

const BYTE_ORDER_MARKS: [encoding: string, mark: number[]][] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

const GIT_CRYPT_MARK = '\0GITCRYPT\0';

// A file that was converted to CRLF again has more than one CR.
const LINE_END = /\r{0,3}\n|\r/g;

export function normalizeLineEnds(text: string): string {
  return text.includes('\r') ? text.replace(LINE_END, '\n') : text;
}

/** Reads text however it was saved. `name` is for the error that a binary file gets. */
export function decode(bytes: Buffer, name: string): Decoded {
  const form = formOf(bytes, name);
  return { text: normalizeLineEnds(rawText(bytes, form)), encoding: form.encoding, guessed: form.guessed };
}

/** The bytes for `text` as an edit of `original`: its encoding, byte-order mark and line ends stay. */
export function encodeLike(original: Buffer, text: string, name: string): Buffer {
  const form = formOf(original, name);
  const before = rawText(original, form);
  const cure = 'Save the file as UTF-8 in your editor, then try again.';
  if (!toBytes(before, form).equals(original.subarray(form.bomLength))) {
    throw new SheafError(
      'invalid',
      `${name} holds bytes that are not ${form.encoding}; an edit would change them.`,
      cure,
    );
  }
  const after = withLineEndsOf(before, text);
  const bytes = Buffer.concat([original.subarray(0, form.bomLength), toBytes(after, form)]);
  if (form.guessed && rawText(bytes, form) !== after) {
    throw new SheafError('invalid', `${name} is saved as ${form.encoding}, which cannot hold the new text.`, cure);
  }
  return bytes;
}

function rawText(bytes: Buffer, { encoding, bomLength }: Form): string {
  if (encoding === 'utf-8') return bytes.toString('utf8', bomLength);
  return iconv().decode(bytes.subarray(bomLength), encoding, { stripBOM: false });
}

function toBytes(text: string, { encoding }: Form): Buffer {
  return encoding === 'utf-8' ? Buffer.from(text) : iconv().encode(text, encoding);
}

function formOf(bytes: Buffer, name: string): Form {
  for (const [encoding, mark] of BYTE_ORDER_MARKS) {
    if (!mark.every((byte, index) => bytes[index] === byte)) continue;
    // Tools that add a mark do not always look for one that is there.
    const twice = mark.every((byte, index) => bytes[mark.length + index] === byte);
    return { encoding, bomLength: mark.length * (twice ? 2 : 1), guessed: false };
  }
  const unmarked = bytes.includes(0) ? utf16WithoutMark(bytes, name) : undefined;
  if (unmarked) return { encoding: unmarked, bomLength: 0, guessed: false };
  if (isUtf8(bytes) || isMostlyUtf8(bytes)) return { encoding: 'utf-8', bomLength: 0, guessed: false };
  return { encoding: guessCodePage(bytes), bomLength: 0, guessed: true };
}

/** In UTF-16 the zero bytes of spaces and line ends all fall on one side of a pair. */
function utf16WithoutMark(bytes: Buffer, name: string): string | undefined {
  if (bytes.toString('latin1', 0, GIT_CRYPT_MARK.length) === GIT_CRYPT_MARK)
    throw new SheafError('invalid', `${name} is encrypted.`, 'Run git-crypt unlock.');
  const sample = bytes.subarray(0, 4096);
  const zeros = (side: number): number => sample.filter((byte, index) => byte === 0 && index % 2 === side).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.max(even, odd) > sample.length / 40 + 1 && Math.min(even, odd) * 8 < Math.max(even, odd)) {
    return odd > even ? 'utf-16le' : 'utf-16be';
  }
  const controls = sample.filter((byte) => byte < 9 || (byte > 13 && byte < 27)).length;
  if (controls <= sample.length / 50 + 1) return undefined;
  throw new SheafError('invalid', `${name} is a binary file, not text.`, 'Give it the extension of its real format.');
}

/** UTF-8 with a damaged byte or two, as a cut download leaves it. */
function isMostlyUtf8(bytes: Buffer): boolean {
  const beyondAscii = bytes.toString('utf8').match(/[\u0080-\uffff]/g) ?? [];
  return beyondAscii.filter((character) => character === '\ufffd').length * 3 <= beyondAscii.length;
}

function guessCodePage(bytes: Buffer): string {
  const sample = bytes.subarray(0, 65_536);
  const runs = sample.toString('latin1').match(/[\x80-\xff]+/g) ?? [];
  const inLongRuns = runs.filter((run) => run.length > 2).join('').length;
  // Latin alphabets have an accent here and there. Others spell whole words in high bytes, which chardet tells apart.
  const isLatin = inLongRuns * 3 < runs.join('').length;
  const chardet: typeof import('chardet') = load('chardet');
  const evidence = isLatin ? sample : Buffer.from(sample.toString('latin1').replace(/\b[!-~]{4,}/g, ''), 'latin1');
  const candidates = chardet.analyse(evidence).map(({ name }) => WINDOWS_SUPERSETS[name] ?? name.toLowerCase());
  const fits = (name: string): boolean => /125[024]/.test(name) === isLatin && !/^utf|ascii/.test(name);
  const best = candidates.find((name) => fits(name) && iconv().encodingExists(name));
  // A few accents are too little evidence against the commonest code page.
  return best && (!isLatin || runs.length >= 12) ? best : 'windows-1252';
}

const WINDOWS_SUPERSETS: Record<string, string> = { 'ISO-8859-1': 'windows-1252', 'ISO-8859-9': 'windows-1254' };

/** Gives `text` the line ends of `before`: each unchanged line keeps its own, and new lines get the first one. */
function withLineEndsOf(before: string, text: string): string {
  if (!before.includes('\r')) return text;
  const ends = before.match(LINE_END) ?? [];
  const usual = ends[0] ?? '\n';
  if (ends.every((end) => end === usual)) return text.replaceAll('\n', usual);
  const { diffLines }: typeof import('diff') = load('diff');
  let line = 0;
  let result = '';
  for (const change of diffLines(normalizeLineEnds(before), text)) {
    if (change.removed) line += change.count;
    else result += change.value.replace(/\n/g, () => (change.added ? usual : (ends[line++] ?? usual)));
  }
  return result;
}

/** Whether two files are equal but for their line ends, which git may convert. */
export function isSameButForLineEnds(a: Buffer, b: Buffer): boolean {
  const plain = (bytes: Buffer): string => bytes.toString('latin1').replaceAll('\r\n', '\n');
  return a.equals(b) || plain(a) === plain(b);
}
