import { diffArrays } from 'diff';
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
import { countWords, wordsOf } from './words.ts';

const MAX_EDITS = 5000;
/** A shorter line, such as a heading, is in many notes by chance. */
const FEWEST_TELLING_WORDS = 3;

const keysOf = (text: string): string[] => wordsOf(text, []).map(({ key }) => key);
const withoutWords = (text: string, isHidden: (key: string) => boolean): string =>
  cut(
    text,
    wordsOf(text, []).filter(({ key }) => isHidden(key)),
  );

/** Gives a restricted reader the past versions of notes as today's marks allow. */
export class PastCensor {
  private readonly store: Store;
  private readonly today: View;
  private hiddenElsewhere?: Set<string>;

  constructor(store: Store, today: View) {
    this.store = store;
    this.today = today;
  }

  /** Nothing for a version that was itself out of sight. The note must be in sight today. */
  version(path: string, bytes: Buffer): Buffer | undefined {
    const written = parseNoteFile(path, bytes);
    if (!this.today.permits(markedOf(written))) return undefined;
    const now = readNote(this.store, path);
    const past = this.censorBeside(now).note(written);
    if (written.hash === now.hash) return Buffer.from(past.text);
    const { open, hidden } = countWords(now);
    const onlyHiddenNow = (text: string): string => withoutWords(text, (key) => hidden.has(key) && !open.has(key));
    // An earlier value of a property that now hides something may be what it hides.
    const guarded = Object.keys(now.properties)
      .filter((key) => textsOf(now.properties[key]).some((text) => hiddenRanges(text).length > 0))
      .map(nameKey);
    const properties = Object.entries(past.properties).filter(([key]) => !guarded.includes(nameKey(key)));
    const body = onlyHiddenNow(this.linesAllowed(past.body, now).join('\n'));
    return Buffer.from(composeNote(mapTexts(Object.fromEntries(properties), onlyHiddenNow) ?? {}, body));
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

  /** Lines that stood where something is hidden now keep only the words that are still shown there. */
  private linesAllowed(body: string, now: Note): string[] {
    const lines = body.split('\n');
    const shown = now.visible.split('\n');
    const guarded = guardedLines(now);
    // A line with a hidden part equals none of the past, so that it always falls into a change.
    const comparable = shown.map((line, at) => (guarded.has(at) ? `\0${line}` : line));
    const changes = diffArrays(lines, comparable, { maxEditLength: MAX_EDITS }) ?? [
      { removed: true, added: false, value: lines },
      { removed: false, added: true, value: comparable },
    ];
    return changes.flatMap(({ added, removed, value }, at) => {
      if (!removed) return added ? [] : value;
      const replacement = [changes[at - 1], changes[at + 1]].flatMap((other) => (other?.added ? other.value : []));
      if (!replacement.some((line) => line.startsWith('\0')))
        return value.filter((line) => !this.isHiddenElsewhere(line));
      const stillShown = new Set(replacement.flatMap(keysOf));
      return value.map((line) => withoutWords(line, (key) => !stillShown.has(key)));
    });
  }

  /** Whether a line has since moved into a hidden note, or into a hidden part of another. */
  private isHiddenElsewhere(line: string): boolean {
    const words = keysOf(line);
    if (words.length < FEWEST_TELLING_WORDS) return false;
    this.hiddenElsewhere ??= this.readHiddenLines();
    return this.hiddenElsewhere.has(words.join(' '));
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
    return new Set(texts.flatMap((text) => text.split('\n')).map((line) => keysOf(line).join(' ')));
  }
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
