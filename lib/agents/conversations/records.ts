import { isUtf8 } from 'node:buffer';
import { createReadStream, readFileSync, statSync } from 'node:fs';
import { SheafError } from '../../base/errors.ts';
import { type Fields, fieldsOf } from './readers/reader.ts';

/** Parsing takes several times a line's size in memory. Such a line is an image or a tool's output. */
const LONGEST_LINE = 32 * 2 ** 20;

/** How far a file has been read. */
export interface Cursor {
  offset: number;
  skipped: number;
}

async function* chunksOf(file: string, start: number): AsyncIterable<Buffer> {
  if (!file.endsWith('.zst')) return yield* createReadStream(file, { start, highWaterMark: 2 ** 18 });
  const ready: Buffer[] = [];
  const unpacker = new (await import('fzstd')).Decompress((chunk) => ready.push(Buffer.from(chunk)));
  const push = (chunk: Uint8Array, isLast: boolean): Buffer[] => {
    try {
      unpacker.push(chunk, isLast);
    } catch {
      throw new SheafError('invalid', 'it is not a whole Zstandard file.', 'Import again once it has been written.');
    }
    return ready.splice(0);
  };
  // Small steps, since each can unpack to a thousand times its size.
  for await (const chunk of createReadStream(file, { highWaterMark: 2 ** 13 })) yield* push(chunk, false);
  yield* push(new Uint8Array(), true);
}

function parsed(bytes: Buffer): Fields | undefined {
  const refuse = (cause: string): SheafError => new SheafError('invalid', cause, "Import the agent's own file.");
  if (bytes[0] === 0xff || bytes[0] === 0xfe) throw refuse('it is UTF-16, not UTF-8.');
  let record: Fields;
  try {
    record = fieldsOf(JSON.parse(bytes.toString().trim()));
  } catch {
    if (bytes.includes('}\r{')) throw refuse('its lines end in a bare carriage return.');
    return undefined;
  }
  if (!isUtf8(bytes)) throw refuse('it is not UTF-8.');
  return record;
}

/** Streams a file's JSON lines from the cursor on. A half-written last line is left for the next time. */
export async function* recordsOf(file: string, cursor: Cursor): AsyncIterable<Fields> {
  if (file.endsWith('.json')) {
    const whole = statSync(file).size <= 2 * LONGEST_LINE && parsed(readFileSync(file));
    if (!whole) throw new SheafError('invalid', 'it is not JSON of at most 64 MB.', 'Check the file.');
    return yield whole;
  }
  let parts: Buffer[] = [];
  let length = 0;
  const take = (part: Buffer): void => {
    length += part.length;
    if (length > LONGEST_LINE) parts = [];
    else parts.push(part);
  };
  for await (const chunk of chunksOf(file, cursor.offset)) {
    let start = 0;
    for (let end = chunk.indexOf(10); end !== -1; end = chunk.indexOf(10, start)) {
      take(chunk.subarray(start, end));
      const line = Buffer.concat(parts);
      const record = parsed(line);
      if (!record && (length > LONGEST_LINE || line.toString().trim())) cursor.skipped++;
      cursor.offset += length + 1;
      [parts, length, start] = [[], 0, end + 1];
      if (record) yield record;
    }
    take(chunk.subarray(start));
  }
  const last = parsed(Buffer.concat(parts));
  if (!last) return;
  cursor.offset += length;
  yield last;
}
