import { diffArrays } from 'diff';
import { attempt } from '../../base/attempt.ts';
import { nameKey } from '../../base/fold.ts';
import { readNote } from '../find-note.ts';
import { resolverOf } from '../links/link-graph.ts';
import type { LinkTarget } from '../links/resolver.ts';
import { composeNote } from '../note/frontmatter/edit.ts';
import { hiddenRanges, mapTexts } from '../note/markdown/without-hidden.ts';
import { markedOf, type Note, parseNoteFile } from '../note/note.ts';
import { textsOf } from '../note/properties.ts';
import { cut, lineStart } from '../note/ranges.ts';
import type { Store } from '../store.ts';
import { Censor } from './censor.ts';
import { hiddenNamesIn } from './hidden-names.ts';
import type { View } from './view.ts';
import { countWords, hidesText, wordsOf } from './words.ts';

const MAX_EDITS = 5000;

const keysOf = (text: string): string[] => wordsOf(text, []).map(({ key }) => key);
const lineKeyOf = (line: string): string => keysOf(line).join(' ');
const withoutWords = (text: string, isHidden: (key: string) => boolean): string =>
  cut(
    text,
    wordsOf(text, []).filter(({ key }) => isHidden(key)),
  );

/** Gives a restricted reader the past versions of notes as today's marks, and all marks since, allow. */
export class PastCensor {
  private readonly store: Store;
  private readonly today: View;
  private hiddenElsewhere?: Set<string>;

  constructor(store: Store, today: View) {
    this.store = store;
    this.today = today;
  }

  /** Nothing for a version that was itself out of sight. The note must be in sight today. `later` are its versions since. */
  version(path: string, bytes: Buffer, later: Buffer[]): Buffer | undefined {
    const written = parseNoteFile(path, bytes);
    if (!this.today.permits(markedOf(written))) return undefined;
    const now = readNote(this.store, path);
    const past = this.censorBeside(now).note(written);
    if (written.hash === now.hash) return Buffer.from(past.text);
    const versions = later.flatMap((version) => attempt(() => parseNoteFile(path, version)) ?? []);
    const hiding = distinctlyHiding([...versions, now]);
    const hiddenWords = wordsOnlyHidden(hiding, now);
    const onlyOpen = (text: string): string => withoutWords(text, (key) => hiddenWords.has(key));
    const guarded = new Set(hiding.flatMap(guardedKeys));
    const properties = Object.entries(past.properties).filter(([key]) => !guarded.has(nameKey(key)));

    const shownToday = new Set(now.visible.split('\n').map(lineKeyOf)).add('');
    const oncePrivate = new Set(
      versions.flatMap(({ summary, body }) => (summary.private ? body.split('\n').map(lineKeyOf) : [])),
    );
    const isWithheld = (key: string): boolean =>
      !shownToday.has(key) && (oncePrivate.has(key) || this.hiddenLines().has(key));
    const lines = past.body.split('\n').filter((line) => !isWithheld(lineKeyOf(line)));
    const allowed = hiding.reduce((left, version) => linesAllowed(left, version, shownToday), lines);
    return Buffer.from(
      composeNote(mapTexts(Object.fromEntries(properties), onlyOpen) ?? {}, onlyOpen(allowed.join('\n'))),
    );
  }

  /** A link that leads nowhere today, and that the note has dropped, may be to a hidden note's old name. */
  private censorBeside(now: Note): Censor {
    const hiddenNames = hiddenNamesIn(this.today);
    const isLost = (link: LinkTarget, from: string): boolean =>
      !now.visible.includes(link.target) && !resolverOf(this.today).resolve(link, from);
    return new Censor(
      this.today.reader,
      (link, from) => hiddenNames?.(link, from) ?? (isLost(link, from) ? [] : undefined),
    );
  }

  /** The lines of hidden notes and of hidden parts, to which a line of the past may have moved. */
  private hiddenLines(): Set<string> {
    this.hiddenElsewhere ??= this.readHiddenLines();
    return this.hiddenElsewhere;
  }

  private readHiddenLines(): Set<string> {
    const { index, permits } = this.today;
    const texts = index.notes().flatMap((note) => {
      // A held note is often a copy of what is in the open.
      if (!permits(note)) return note.review && !note.private ? [] : [readNote(this.store, note.path).body];
      if (index.layout(note.number).hidden.length === 0) return [];
      const { body, outline } = readNote(this.store, note.path);
      return outline.hidden.flatMap(({ start, end }) => [
        body.slice(start, end),
        body.slice(lineStart(body, start), end),
      ]);
    });
    return new Set(texts.flatMap((text) => text.split('\n')).map(lineKeyOf));
  }
}

/** The versions that hide something. Of those that hide the same, the first and the last stand for all. */
function distinctlyHiding(versions: Note[]): Note[] {
  const hiding = versions.filter(hidesText);
  const hidden = hiding.map((note) =>
    JSON.stringify([
      note.outline.hidden.map(({ start, end }) => note.body.slice(start, end)),
      textsOf(note.properties).filter((text) => hiddenRanges(text).length > 0),
    ]),
  );
  return hiding.filter((_, at) => hidden[at] !== hidden[at - 1] || hidden[at] !== hidden[at + 1]);
}

/** The words that some version had only in hiding, unless they are in the open today. */
function wordsOnlyHidden(versions: Note[], now: Note): Set<string> {
  const words = versions.flatMap((version) => {
    const { open, hidden } = countWords(version);
    return [...hidden.keys()].filter((key) => !open.has(key));
  });
  const { open } = countWords(now);
  return new Set(words.filter((key) => !open.has(key)));
}

/** An earlier value of a property that hides something may be what it hides. */
function guardedKeys({ properties }: Note): string[] {
  return Object.keys(properties)
    .filter((key) => textsOf(properties[key]).some((text) => hiddenRanges(text).length > 0))
    .map(nameKey);
}

/** Lines that stood where a later version hides something keep only the words that it shows there. */
function linesAllowed(lines: string[], later: Note, shownToday: Set<string>): string[] {
  const guarded = guardedLines(later);
  // A line with a hidden part equals none of the past, so that it always falls into a change.
  const comparable = later.visible.split('\n').map((line, at) => (guarded.has(at) ? `\0${line}` : line));
  const changes = diffArrays(lines, comparable, { maxEditLength: MAX_EDITS }) ?? [
    { removed: true, added: false, value: lines },
    { removed: false, added: true, value: comparable },
  ];
  return changes.flatMap(({ added, removed, value }, at) => {
    if (!removed) return added ? [] : value;
    const replacement = [changes[at - 1], changes[at + 1]].flatMap((other) => (other?.added ? other.value : []));
    if (!replacement.some((line) => line.startsWith('\0'))) return value;
    const stillShown = new Set(replacement.flatMap(keysOf));
    return value.map((line) =>
      shownToday.has(lineKeyOf(line)) ? line : withoutWords(line, (key) => !stillShown.has(key)),
    );
  });
}

/** The numbers of the body's lines that a span or a comment touches. */
function guardedLines({ body, outline }: Note): Set<number> {
  const guarded = new Set<number>();
  let start = 0;
  body.split('\n').forEach((line, at) => {
    const end = start + line.length;
    if (outline.hidden.some((range) => range.start <= end && range.end > start)) guarded.add(at);
    start = end + 1;
  });
  return guarded;
}
