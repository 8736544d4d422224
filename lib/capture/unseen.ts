import { SheafError } from '../base/errors.ts';
import type { Censor } from '../store/gate/censor.ts';
import { Exposure } from '../store/gate/exposure.ts';
import { privateSpans } from '../store/note/markdown/private.ts';
import type { Note } from '../store/note/note.ts';
import { parseNote } from '../store/note/note.ts';
import type { Range } from '../store/note/ranges.ts';
import type { Section } from '../store/note/sections.ts';

// An agent edits a note of which it was shown only a part. These keep it from dropping, or laying open, the rest.

/** The comments, and the links to hidden notes, that a replacement of the body or of a section would drop. */
export function unseenParts(note: Note, censor: Censor, section?: Section): string[] {
  const { path, body } = note;
  const isReplaced = ({ start, end }: Range): boolean =>
    !section || (start < section.end && end > section.contentStart);
  if (privateSpans(body).some(isReplaced))
    throw new SheafError(
      'forbidden',
      `${path} has private text, which a replacement would drop.`,
      'Append to it instead.',
    );
  const parts = [...note.outline.hidden, ...censor.hiddenMentions(note.visible, path)].filter(isReplaced);
  return [...new Set(parts.sort((a, b) => a.start - b.start).map(({ start, end }) => body.slice(start, end)))];
}

/** A stray `%%` or an open fence can turn a later comment into text. */
export function assertNothingExposed(before: Note, text: string, given: (string | undefined)[]): void {
  const { path } = before;
  const ownWords = parseNote(path, `\n${given.join(' ').replace(/[<%]/g, ' ')}`);
  if (!new Exposure(parseNote(path, text), { base: parseNote(path, ''), sides: [before, ownWords] }).exists()) return;
  throw new SheafError(
    'forbidden',
    `That edit would lay open text that ${path} hides.`,
    'Close each code block and comment that you open, and try again.',
  );
}
