import { isDeepStrictEqual } from 'node:util';
import { attempt } from '../../base/attempt.ts';
import { composeNote, setProperties } from '../note/frontmatter-edit.ts';
import { mapTexts } from '../note/hidden.ts';
import { markedOf, type Note, parseNote } from '../note/note.ts';
import { flagOf, textsOf } from '../note/properties.ts';
import { type Splice, splice } from '../note/ranges.ts';
import type { Properties } from '../note/yaml-values.ts';
import { marksFrom, strictnessOf } from './inherit.ts';
import { countWords, hidesText, type Word, type WordCounts, wordsOf } from './words.ts';

/** What a text was made from: edits of one base. */
export interface Sources {
  base: Note;
  sides: Note[];
}

/**
 * The words that `result` shows more often than its sources allow, and by how much. It counts and does not align, so
 * it holds however the text was put together: a word may be open as often as in the base, and as often again as a side
 * wrote it in the open, less as often as a side has hidden it since.
 */
export function exposedWords(result: Note, { base, sides }: Sources): WordCounts {
  const exposed: WordCounts = new Map();
  if (![base, ...sides].some(hidesText)) return exposed;
  const [before, edits] = [countWords(base), sides.map(countWords)];
  for (const [word, shown] of countWords(result).open) {
    if (![before, ...edits].some(({ hidden }) => hidden.has(word))) continue;
    const [wasOpen = 0, wasHidden = 0] = [before.open.get(word), before.hidden.get(word)];
    let added = 0;
    let hiddenSince = 0;
    for (const { open, hidden } of edits) {
      const [isOpen = 0, isHidden = 0] = [open.get(word), hidden.get(word)];
      added += Math.max(0, isOpen - wasOpen);
      hiddenSince = Math.max(hiddenSince, Math.min(isHidden - wasHidden, wasOpen - isOpen));
    }
    const excess = shown - (wasOpen + added - hiddenSince);
    if (excess > 0) exposed.set(word, excess);
  }
  return exposed;
}

/** The open words of each line, split where a span or a comment stands between them. */
function openRuns(text: string): Word[][] {
  const runs: Word[][] = [];
  let previous: Word | undefined;
  for (const word of wordsOf(text)) {
    const continues = previous && !previous.isHidden && !/[\n<]|%%/.test(text.slice(previous.end, word.start));
    if (!word.isHidden && continues) runs.at(-1)?.push(word);
    else if (!word.isHidden) runs.push([word]);
    previous = word;
  }
  return runs;
}

/** Wraps exposed words in spans, and uses them up. A common word is wrapped in the run that is most made of such words. */
function wrapped(text: string, exposed: WordCounts, isKnownOpen: (run: string) => boolean): string {
  const isExposed = ({ key }: Word): boolean => (exposed.get(key) ?? 0) > 0;
  const suspicion = (run: Word[]): number =>
    run.filter(isExposed).length / run.length - Number(isKnownOpen(text.slice(run[0]?.start, run.at(-1)?.end)));
  const suspects = openRuns(text)
    .filter((run) => run.some(isExposed))
    .map((run) => ({ run, rank: suspicion(run) }));
  const spans: Splice[] = [];
  for (const { run } of suspects.sort((a, b) => b.rank - a.rank)) {
    const inside = run.slice(run.findIndex(isExposed), run.findLastIndex(isExposed) + 1);
    const [first, last] = [inside[0], inside.at(-1)];
    if (!first || !last) continue;
    for (const { key } of inside) exposed.set(key, (exposed.get(key) ?? 0) - 1);
    spans.push({ start: first.start, end: last.end, text: `<private>${text.slice(first.start, last.end)}</private>` });
  }
  return splice(text, spans);
}

function withWordsHidden(note: Note, sources: Sources): Note {
  const exposed = exposedWords(note, sources);
  if (exposed.size === 0) return note;
  const isKnownOpen = (run: string): boolean => sources.sides.every(({ visible }) => visible.includes(run));
  const changes: Properties = {};
  for (const [key, value] of Object.entries(note.properties)) {
    // A value that every side shows is not the one that a side hid.
    if (sources.sides.every(({ properties }) => isDeepStrictEqual(properties[key], value))) continue;
    const hidden = mapTexts(value, (text) => wrapped(text, exposed, () => false));
    if (!isDeepStrictEqual(hidden, value)) changes[key] = hidden;
  }
  const text = note.text.slice(0, note.bodyStart) + wrapped(note.body, exposed, isKnownOpen);
  return parseNote(note.path, attempt(() => setProperties(text, changes, note.path)) ?? text);
}

/** Sets marks on any text. One whose frontmatter cannot be edited gets a block above it. */
function withMarks({ text, path }: Note, marks: Properties): string {
  return attempt(() => setProperties(text, marks, path)) ?? composeNote(marks, text);
}

/** `text`, with what its sources hid wrapped in spans. Where that fails, the whole note becomes private. */
export function keepTextHidden(text: string, sources: Sources): string {
  const note = withWordsHidden(parseNote(sources.base.path, text), sources);
  const isSafe = note.summary.private || exposedWords(note, sources).size === 0;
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
