import { decode } from '../note/encoding.ts';
import { hashOf, parseNote } from '../note/note.ts';
import { entryOf, type IndexEntry } from './entry.ts';

/** The index entry for a file's bytes, or nothing if they still have `knownHash`. */
export function readEntry(path: string, bytes: Buffer, knownHash?: string): IndexEntry | undefined {
  const hash = hashOf(bytes);
  return hash === knownHash ? undefined : entryOf(parseNote(path, decode(bytes, path).text), hash);
}
