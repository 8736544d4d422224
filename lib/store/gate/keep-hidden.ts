import { isDeepStrictEqual } from 'node:util';
import { attempt } from '../../base/attempt.ts';
import { composeNote, setProperties } from '../note/frontmatter/edit.ts';
import type { Properties } from '../note/frontmatter/yaml-values.ts';
import { privateSpans } from '../note/markdown/private.ts';
import { hiddenRanges, mapTexts } from '../note/markdown/without-hidden.ts';
import { markedOf, type Note, parseNote } from '../note/note.ts';
import { flagOf, textsOf } from '../note/properties.ts';
import { splice } from '../note/ranges.ts';
import type { Sources } from './exposure.ts';
import { Exposure } from './exposure.ts';
import { marksFrom, strictnessOf } from './inherit.ts';
import type { HiddenIn } from './words.ts';

function withWordsHidden(note: Note, sources: Sources, hiddenIn: HiddenIn): Note {
  const exposure = new Exposure(note, sources, hiddenIn);
  if (!exposure.exists()) return note;
  const wrapped = (text: string): string =>
    splice(
      text,
      exposure
        .takeFrom(text)
        .map((range) => ({ ...range, text: `<private>${text.slice(range.start, range.end)}</private>` })),
    );
  const text = note.text.slice(0, note.bodyStart) + wrapped(note.body);
  const changes = Object.entries(note.properties).flatMap(([key, value]) => {
    const hidden = mapTexts(value, wrapped);
    return isDeepStrictEqual(hidden, value) ? [] : [[key, hidden]];
  });
  return parseNote(note.path, attempt(() => setProperties(text, Object.fromEntries(changes), note.path)) ?? text);
}

/** Sets marks on any text. One whose frontmatter cannot be edited gets a block above it. */
function withMarks({ text, path }: Note, marks: Properties): string {
  return attempt(() => setProperties(text, marks, path)) ?? composeNote(marks, text);
}

/** `text`, with what its sources hid wrapped in spans. Where that fails, the whole note becomes private. */
export function keepTextHidden(text: string, sources: Sources): string {
  const hidden = withWordsHidden(parseNote(sources.base.path, text), sources, hiddenRanges);
  // A comment hides less than a span, since an export keeps it.
  const note = withWordsHidden(hidden, sources, privateSpans);
  const isSafe = note.summary.private || !new Exposure(note, sources).exists();
  return isSafe ? note.text : withMarks(note, { private: true });
}

/** `text`, marked as strictly as any side that set a mark, or wrote under one. A side that lifts a mark speaks only for the base. */
export function keepMarks(text: string, { base, sides }: Sources): string {
  const note = parseNote(base.path, text);
  const isStricter = (side: Note, other: Note): boolean => strictnessOf(markedOf(side)) > strictnessOf(markedOf(other));
  const addsText = (side: Note): boolean => {
    const known = new Set(textsOf(base.properties));
    const isNew = (value: string): boolean => !known.has(value) && flagOf(value) === undefined;
    return side.body !== base.body || textsOf(side.properties).some(isNew);
  };
  const binding = sides.filter((side) => isStricter(side, note) && (isStricter(side, base) || addsText(side)));
  return withMarks(note, marksFrom(binding.map(markedOf), undefined, markedOf(note)));
}

/** For a text that takes the place of `current`: all that is hidden there now stays so. */
export function keepAsHiddenAs(current: Note, text: string): string {
  const sources = { base: parseNote(current.path, text), sides: [current] };
  return keepMarks(keepTextHidden(text, sources), sources);
}
