import { hiddenRanges } from '../note/markdown/without-hidden.ts';
import type { Note } from '../note/note.ts';
import { textsOf } from '../note/properties.ts';
import type { Range } from '../note/ranges.ts';
import type { HiddenIn } from './words.ts';
import { BREAKS_RUN, countWords, hidesText, type Word, type WordCounts, wordsOf } from './words.ts';

/** What a text was made from: edits of one base. */
export interface Sources {
  base: Note;
  sides: Note[];
  /** The text was drawn from other notes, so its words stand in no place that one of theirs had. */
  isDerived?: boolean;
}

/** The open words of each line, split where a span, a comment or a tag stands between them. */
function openRuns(text: string, hiddenIn: HiddenIn): Word[][] {
  const runs: Word[][] = [];
  let previous: Word | undefined;
  for (const word of wordsOf(text, hiddenIn(text))) {
    const continues = previous && !previous.isHidden && !BREAKS_RUN.test(text.slice(previous.end, word.start));
    if (!word.isHidden && continues) runs.at(-1)?.push(word);
    else if (!word.isHidden) runs.push([word]);
    previous = word;
  }
  return runs;
}

const keyOf = (run: Word[]): string => run.map(({ key }) => key).join(' ');
const textsIn = ({ properties, body }: Note): string[] => [...textsOf(properties), body];

/**
 * What a note lays open that its sources hid. It counts words and aligns nothing, so it holds however the note was put
 * together. A word may be open as often as in the base, and as often again as a side wrote it in the open, less as often
 * as a side has hidden it since.
 */
export class Exposure {
  private readonly result: Note;
  private readonly hiddenIn: HiddenIn;
  /** How much too often each word is open. */
  private readonly excess: WordCounts = new Map();
  private readonly newlyHidden = new Set<string>();
  private readonly openInBase: Set<string> = new Set();
  private readonly openInSides: Set<string>[] = [];

  constructor(result: Note, { base, sides }: Sources, hiddenIn: HiddenIn = hiddenRanges) {
    this.hiddenIn = hiddenIn;
    this.result = result;
    if (![base, ...sides].some(hidesText)) return;
    const [before, edits] = [countWords(base, hiddenIn), sides.map((side) => countWords(side, hiddenIn))];
    for (const [word, shown] of countWords(result, hiddenIn).open) {
      if (![before, ...edits].some(({ hidden }) => hidden.has(word))) continue;
      const [wasOpen = 0, wasHidden = 0] = [before.open.get(word), before.hidden.get(word)];
      let added = 0;
      let hiddenSince = 0;
      for (const { open, hidden } of edits) {
        const [isOpen = 0, isHidden = 0] = [open.get(word), hidden.get(word)];
        added += Math.max(0, isOpen - wasOpen);
        hiddenSince = Math.max(hiddenSince, Math.min(isHidden - wasHidden, wasOpen - isOpen));
      }
      this.excess.set(word, shown - (wasOpen + added - hiddenSince));
      if (hiddenSince > 0) this.newlyHidden.add(word);
    }
    const runKeysOf = (note: Note): Set<string> =>
      new Set(
        textsIn(note)
          .flatMap((text) => openRuns(text, hiddenIn))
          .map(keyOf),
      );
    this.openInBase = runKeysOf(base);
    this.openInSides = sides.map(runKeysOf);
  }

  exists(): boolean {
    return textsIn(this.result).some((text) => this.suspectsIn(text).length > 0);
  }

  /** The parts of one of the note's texts to hide again. A common word is sought in the run that has most such words. */
  takeFrom(text: string): Range[] {
    const shareOf = (run: Word[]): number => run.filter(this.isExposed).length / run.length;
    const suspects = this.suspectsIn(text).sort((a, b) => shareOf(b) - shareOf(a));
    return suspects.flatMap((run) => {
      const inside = run.slice(run.findIndex(this.isExposed), run.findLastIndex(this.isExposed) + 1);
      for (const { key } of inside) this.excess.set(key, (this.excess.get(key) ?? 0) - 1);
      const [first, last] = [inside[0], inside.at(-1)];
      return first && last ? [{ start: first.start, end: last.end }] : [];
    });
  }

  private readonly isExposed = ({ key }: Word): boolean => (this.excess.get(key) ?? 0) > 0;

  private suspectsIn(text: string): Word[][] {
    if (this.excess.size === 0) return [];
    return openRuns(text, this.hiddenIn).filter((run) => run.some(this.isExposed) && !this.isInnocent(run));
  }

  /** A merge may keep two versions of an open line, and so show its words more often than any source did. */
  private isInnocent(run: Word[]): boolean {
    const key = keyOf(run);
    if (this.openInSides.every((runs) => runs.has(key))) return true;
    const wasOpen = [this.openInBase, ...this.openInSides].some((runs) => runs.has(key));
    return wasOpen && !run.some((word) => this.newlyHidden.has(word.key));
  }
}
