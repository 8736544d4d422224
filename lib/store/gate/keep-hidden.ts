import { isDeepStrictEqual } from 'node:util';
import { attempt } from '../../base/attempt.ts';
import { composeNote, setProperties } from '../note/frontmatter/edit.ts';
import type { Properties } from '../note/frontmatter/yaml-values.ts';
import { privateSpans, united } from '../note/markdown/private.ts';
import { hiddenRanges, mapTexts } from '../note/markdown/without-hidden.ts';
import { markedOf, type Note, parseNote } from '../note/note.ts';
import { flagOf, textsOf } from '../note/properties.ts';
import { type Range, splice } from '../note/ranges.ts';
import type { Sources } from './exposure.ts';
import { Exposure } from './exposure.ts';
import { marksFrom, strictnessOf } from './inherit.ts';
import { replacementsIn } from './replacements.ts';
import type { HiddenIn } from './words.ts';

function wrapped(text: string, ranges: Range[]): string {
  return splice(
    text,
    ranges.map((range) => ({ ...range, text: `<private>${text.slice(range.start, range.end)}</private>` })),
  );
}

/** The note with another body, and with each property's value changed. */
function rewritten(note: Note, body: string, change: (value: unknown, key: string) => unknown): Note {
  const text = note.text.slice(0, note.bodyStart) + body;
  const changes = Object.entries(note.properties).flatMap(([key, value]) => {
    const hidden = change(value, key);
    return isDeepStrictEqual(hidden, value) ? [] : [[key, hidden]];
  });
  if (changes.length === 0 && body === note.body) return note;
  return parseNote(note.path, attempt(() => setProperties(text, Object.fromEntries(changes), note.path)) ?? text);
}

function withWordsHidden(note: Note, sources: Sources, hiddenIn: HiddenIn): Note {
  const exposure = new Exposure(note, sources, hiddenIn);
  if (!exposure.exists()) return note;
  const hide = (text: string): string => wrapped(text, exposure.takeFrom(text));
  return rewritten(note, hide(note.body), (value) => mapTexts(value, hide));
}

/** A property's texts, one a line, or without a key the body. */
function partOf(note: Note, key?: string): string {
  return key === undefined ? note.body : textsOf(note.properties[key]).join('\n');
}

function replacements(note: Note, { base, sides, isDerived }: Sources, hiddenIn: HiddenIn, key?: string): Range[] {
  if (isDerived) return [];
  return united(
    sides.flatMap((side) => replacementsIn(partOf(note, key), partOf(base, key), partOf(side, key), hiddenIn)),
  );
}

/** What has taken the place of hidden text is hidden too. */
function withReplacementsHidden(note: Note, sources: Sources, hiddenIn: HiddenIn): Note {
  return rewritten(note, wrapped(note.body, replacements(note, sources, hiddenIn)), (value, key) => {
    const ranges = replacements(note, sources, hiddenIn, key);
    if (ranges.length === 0) return value;
    const lines = partOf(note, key).split('\n');
    const hiddenLines = wrapped(partOf(note, key), ranges).split('\n');
    const hide = (text: string): string => text.replace(/.+/g, (line) => hiddenLines[lines.indexOf(line)] ?? line);
    return mapTexts(typeof value === 'number' ? String(value) : value, hide);
  });
}

function laysOpen(note: Note, sources: Sources): boolean {
  const parts = [undefined, ...Object.keys(note.properties)];
  return (
    new Exposure(note, sources).exists() ||
    parts.some((key) => replacements(note, sources, hiddenRanges, key).length > 0)
  );
}

/** Sets marks on any text. One whose frontmatter cannot be edited gets a block above it. */
function withMarks({ text, path }: Note, marks: Properties): string {
  return attempt(() => setProperties(text, marks, path)) ?? composeNote(marks, text);
}

/** `text`, with what its sources hid, and what replaces that, wrapped in spans. Where that fails, the whole note becomes private. */
export function keepTextHidden(text: string, sources: Sources): string {
  let note = parseNote(sources.base.path, text);
  // A comment hides less than a span, since an export keeps it.
  for (const hiddenIn of [hiddenRanges, privateSpans])
    note = withWordsHidden(withReplacementsHidden(note, sources, hiddenIn), sources, hiddenIn);
  const isSafe = note.summary.private || !laysOpen(note, sources);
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
