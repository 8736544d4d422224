import { isDeepStrictEqual } from 'node:util';
import { SheafError } from '../base/errors.ts';
import type { Censor } from '../store/gate/censor.ts';
import { Exposure } from '../store/gate/exposure.ts';
import { privateSpans } from '../store/note/markdown/private.ts';
import { hiddenRanges } from '../store/note/markdown/without-hidden.ts';
import type { Note } from '../store/note/note.ts';
import { parseNote } from '../store/note/note.ts';
import { textsOf } from '../store/note/properties.ts';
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

/** A value has no place below it for what the agent was not shown, so one with such a part cannot be changed. */
export function assertUnseenValuesKept({ path, properties }: Note, text: string, censor: Censor): void {
  const after = parseNote(path, text).properties;
  const key = Object.keys(properties).find(
    (name) =>
      !isDeepStrictEqual(properties[name], after[name]) &&
      textsOf(properties[name]).some(
        (value) => hiddenRanges(value).length > 0 || censor.namesHidden(name, value, path),
      ),
  );
  if (key === undefined) return;
  throw new SheafError(
    'forbidden',
    `"${key}" in ${path} has hidden text, which that change would drop.`,
    'Leave that key as it is, or ask the user to change it.',
  );
}

/** A stray `%%` or an open fence can turn a later comment into text. */
export function assertNothingExposed(before: Note, text: string, given: (string | undefined)[]): void {
  const { path } = before;
  const ownWords = parseNote(path, `\n${given.join(' ').replace(/[<%*]/g, ' ')}`);
  if (!new Exposure(parseNote(path, text), { base: parseNote(path, ''), sides: [before, ownWords] }).exists()) return;
  throw new SheafError(
    'forbidden',
    `That edit would lay open text that ${path} hides.`,
    'Close each code block and comment that you open, and try again.',
  );
}
