import { createHash } from 'node:crypto';
import { join } from 'node:path';
import type { NoteIndex } from '../../store/index/note-index.ts';
import { decode } from '../../store/note/encoding.ts';
import { hashOf } from '../../store/note/note.ts';
import { blank } from '../../store/note/ranges.ts';
import { findCredentials } from '../../store/secrets/credentials.ts';
import { stripSecrets } from '../../store/secrets/strip.ts';
import { readIfPresent } from '../../store/system/files.ts';

/** Keeps a text within what hosted models take. */
const MOST_CHARACTERS = 4000;
const COMMENT = /%%[\s\S]*?%%|<!--[\s\S]*?-->/g;

export function keyOf(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 24);
}

/** A question, title or heading as a provider may see it. */
export function sendable(text: string): string {
  return shortened(stripSecrets(text).replace(COMMENT, ' '));
}

function shortened(text: string): string {
  const short = text.replace(/\s+/g, ' ').trim().slice(0, MOST_CHARACTERS);
  // Half a character is refused as invalid JSON.
  return short.replace(/[\uD800-\uDBFF]$/, '');
}

/**
 * What a provider may see of each passage, which is empty for one with nothing to say. Gives nothing unless the file
 * is the indexed version: in any other, the hidden spans lie elsewhere, and the note may have become private.
 */
export function passageTexts(root: string, index: NoteIndex, note: number): string[] | undefined {
  const { path, title } = index.note(note);
  const bytes = readIfPresent(join(root, path));
  if (!bytes || hashOf(bytes) !== index.hash(note)) return undefined;
  const { bodyStart, passages, hidden } = index.layout(note);
  if (passages.length === 0) return [sendable(title)];
  const visible = blank(decode(bytes, path).text.slice(bodyStart), hidden);
  // In the whole body, since a key of many lines may span passages.
  const body = blank(visible, findCredentials(visible));
  return passages.map(([end, heading], at) => {
    const text = shortened(body.slice(passages[at - 1]?.[0] ?? 0, end));
    return text || at === 0 ? [sendable(title), sendable(heading), text].filter(Boolean).join('\n') : '';
  });
}
