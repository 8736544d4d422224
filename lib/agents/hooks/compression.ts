import { join } from 'node:path';
import { attempt } from '../../base/attempt.ts';
import { hashOf } from '../../store/note/note.ts';
import { readIfPresent, readState, writeState } from '../../store/system/files.ts';
import { cacheFolderOf } from '../../store/system/places.ts';
import { SUMMARY_REPLY } from '../conversations/readers/gemini-log.ts';

/** With bare quotes, so that no text inside a message matches. */
const REPLY_RECORD = `"type":"gemini","content":[{"text":"${SUMMARY_REPLY}"}]`;
const ID_FIELD = '{"id":';

/**
 * Whether Gemini CLI has compressed this conversation since this was last asked. Its own event comes before every call
 * to the model, whether or not it goes on to compress, so only the transcript can tell.
 */
export function wasCompressed(vault: string, transcript: string): boolean {
  const bytes = attempt(() => readIfPresent(transcript));
  const at = bytes?.lastIndexOf(REPLY_RECORD) ?? -1;
  if (!bytes || at < 0) return false;
  const latest = hashOf(bytes.subarray(bytes.lastIndexOf(ID_FIELD, at), at));
  const file = join(cacheFolderOf(vault), 'compressions', hashOf(transcript));
  if (readState(file) === latest) return false;
  attempt(() => writeState(file, latest));
  return true;
}
