import { lineAt } from '../../base/strings.ts';
import type { NoteIndex } from '../../store/index/note-index.ts';
import { decode } from '../../store/note/encoding.ts';
import { blank } from '../../store/note/ranges.ts';

/** Gives the bytes of a note by its path. */
export type NoteReader = (path: string) => Buffer;

export interface PassageText {
  text: string;
  heading: string;
  /** Its first line in the file. */
  line: number;
}

/** The index holds no text, so a passage is cut from its file, without comments and private spans. */
export function passageText(index: NoteIndex, read: NoteReader, number: number, passage: number): PassageText {
  const { bodyStart, passages, hidden } = index.layout(number);
  const start = passages[passage - 1]?.[0] ?? 0;
  const [end, heading] = passages[passage] ?? [0, ''];
  const file = fileText(read, index.catalog.path(number));
  const text = blank(file.slice(bodyStart, bodyStart + end), hidden).slice(start);
  return { text, heading, line: lineAt(file, bodyStart + start) };
}

export function fileText(read: NoteReader, path: string): string {
  try {
    return decode(read(path), path).text;
  } catch {
    // It was deleted or replaced in the instant since the index was brought up to date.
    return '';
  }
}
