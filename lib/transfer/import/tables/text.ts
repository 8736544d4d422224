import { isAscii } from 'node:buffer';
import { closeSync, createReadStream, openSync, readSync } from 'node:fs';
import { decode, normalizeLineEnds } from '../../../store/note/encoding.ts';

const SAMPLE_BYTES = 262_144;

export interface TextFile {
  path: string;
  encoding: string;
  guessed: boolean;
}

/** Judges the encoding where the file stops being ASCII, since its first accent may come late. */
export function textFile(path: string): TextFile {
  const descriptor = openSync(path, 'r');
  const buffer = Buffer.alloc(SAMPLE_BYTES);
  try {
    // Samples overlap, so that the evidence is never just a character cut in two.
    for (let position = 0; ; position += SAMPLE_BYTES / 2) {
      const sample = buffer.subarray(0, readSync(descriptor, buffer, 0, SAMPLE_BYTES, position));
      const half = sample.subarray(0, SAMPLE_BYTES / 2);
      if (sample.length === SAMPLE_BYTES && isAscii(half) && !half.includes(0)) continue;
      // UTF-16 is known by its start, and a code page by the text around its first accent.
      const start = sample.includes(0) ? 0 : Math.max(0, sample.findIndex((byte) => byte > 127) - 1024);
      const { encoding, guessed } = decode(sample.subarray(start), path);
      return { path, encoding, guessed };
    }
  } finally {
    closeSync(descriptor);
  }
}

async function* decoded({ path, encoding }: TextFile): AsyncGenerator<string> {
  if (encoding === 'utf-8') return yield* createReadStream(path, 'utf8');
  const decoder = (await import('iconv-lite')).default.getDecoder(encoding);
  for await (const bytes of createReadStream(path)) yield decoder.write(bytes);
  yield decoder.end() ?? '';
}

/** The text in pieces, with `\n` for every line end. */
export async function* chunksOf(file: TextFile): AsyncGenerator<string> {
  let held = '';
  for await (const chunk of decoded(file)) {
    const text = held + chunk;
    // The LF of a CRLF may be in the next piece.
    held = /\r*$/.exec(text.slice(-3))?.[0] ?? '';
    yield normalizeLineEnds(text.slice(0, text.length - held.length));
  }
}

export interface Line {
  line: number;
  text: string;
}

export async function* linesOf(file: TextFile): AsyncGenerator<Line> {
  let line = 0;
  let rest = '';
  // Files that were joined have byte-order marks in the middle, and DOS ends a file with Ctrl-Z.
  const next = (text: string): Line => ({ line: ++line, text: text.replace(/^\ufeff+|^\cZ$/, '') });
  for await (const chunk of chunksOf(file)) {
    const texts = chunk.split('\n');
    texts[0] = rest + texts[0];
    rest = texts.pop() ?? '';
    for (const text of texts) yield next(text);
  }
  if (rest) yield next(rest);
}

export async function firstOf<T>(values: AsyncIterable<T>, count: number): Promise<T[]> {
  const first: T[] = [];
  for await (const value of values) if (first.push(value) === count) break;
  return first;
}
