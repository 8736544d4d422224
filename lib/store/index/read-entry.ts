import { readFileSync } from 'node:fs';
import { asWarning, SheafError, systemCode } from '../../base/errors.ts';
import { decode } from '../note/encoding.ts';
import { MAX_NOTE_BYTES } from '../note/limits.ts';
import { hashOf, parseNote } from '../note/note.ts';
import { entryOf, type IndexEntry } from './entry.ts';

export interface ReadRequest {
  path: string;
  size: number;
  /** The hash of the version that the index has. */
  knownHash?: string;
}

/** With none of these, the file has vanished. */
export interface ReadOutcome {
  entry?: IndexEntry;
  unchanged?: boolean;
  /** Why it cannot be read. */
  skipped?: string;
}

export function readNoteBytes(root: string, { path, size }: ReadRequest): Buffer {
  if (size > MAX_NOTE_BYTES)
    throw new SheafError('too_large', `${path} is larger than 10 MB.`, 'Split it into smaller notes.');
  return readFileSync(`${root}/${path}`);
}

export function entryFromBytes(path: string, bytes: Buffer, hash: string = hashOf(bytes)): IndexEntry {
  return entryOf(parseNote(path, decode(bytes, path).text), hash);
}

/** Reads one file for the index. It never throws, so that one bad file cannot stop the others. */
export function readEntry(root: string, { path, size, knownHash }: ReadRequest): ReadOutcome {
  try {
    const bytes = readNoteBytes(root, { path, size });
    const hash = hashOf(bytes);
    return hash === knownHash ? { unchanged: true } : { entry: entryFromBytes(path, bytes, hash) };
  } catch (error) {
    if (systemCode(error) === 'ENOENT')
      return path.includes('\ufffd') ? { skipped: `${path}: its name is not valid UTF-8. Rename it.` } : {};
    const reason = asWarning(error, path);
    return { skipped: reason.startsWith(path) ? reason : `${path}: ${reason}` };
  }
}
