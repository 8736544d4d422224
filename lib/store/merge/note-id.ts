import { attempt } from '../../base/attempt.ts';
import { parseNoteFile } from '../note/note.ts';
import { isNotePath } from '../note/paths.ts';

/** The id by which a note is known under any name. A file that is missing, unreadable or no note has none. */
export function noteIdOf(path: string, bytes: Buffer | undefined): string | undefined {
  return bytes && isNotePath(path) ? attempt(() => parseNoteFile(path, bytes).summary.id) : undefined;
}
