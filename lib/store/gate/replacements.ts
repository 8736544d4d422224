import type { Range } from '../note/ranges.ts';
import { alignWords, keyOfWords, LINE_END, linesOfWords } from './word-diff.ts';
import { BREAKS_RUN, type HiddenIn, type Word } from './words.ts';

/** What may stand between two parts of one value, as in `4711-22` or `5,000`. In Chinese nothing does. */
const JOINT = /^[-.,:/_]?$/;

const isWord = ({ key }: Word): boolean => key !== LINE_END;

/**
 * The words that a side has hidden since the base, in a place where the base had text. Where it wrote open words there
 * too, each comes with what the base said, since that may have stood for the open words alone.
 */
function newlyHidden(base: Word[][], side: Word[][]): Map<Word, string | undefined> {
  const found = new Map<Word, string | undefined>();
  for (const { isSame, before, after } of alignWords(base, side)) {
    const replaced = before.filter(isWord);
    const isMixed = !isSame && after.some((word) => isWord(word) && !word.isHidden);
    const innocent = isMixed ? keyOfWords(replaced) : undefined;
    after.forEach((word, at) => {
      if (word.isHidden && (isSame ? !before[at]?.isHidden : replaced.length > 0)) found.set(word, innocent);
    });
  }
  return found;
}

/**
 * The open parts of `text` that stand where `side` has hidden something since `base`, and say something else: a new
 * value of a secret, written by someone who could not know that it had become one.
 */
export function replacementsIn(text: string, base: string, side: string, hiddenIn: HiddenIn): Range[] {
  if (side === base || side === text || hiddenIn(side).length === 0) return [];
  const linesOf = (version: string): Word[][] => linesOfWords(version, hiddenIn(version));
  const [sideLines, lines] = [linesOf(side), linesOf(text)];
  const secrets = newlyHidden(linesOf(base), sideLines);
  if (secrets.size === 0) return [];
  const stretches = alignWords(sideLines, lines);
  /** The words of the text that are still those that the side hid. */
  const kept = new Set(
    stretches.flatMap(({ isSame, before, after }) =>
      isSame ? after.filter((_, at) => secrets.has(before[at] as Word)) : [],
    ),
  );
  const touchesKept = (words: Word[], previous?: Word, next?: Word): boolean => {
    const [left, right] = [previous, next].map((word) => (word && kept.has(word) ? word : undefined));
    const isJoined = (one?: Word, other?: Word): boolean =>
      Boolean(one && other && JOINT.test(text.slice(one.end, other.start)));
    return Boolean(left && right) || isJoined(left, words[0]) || isJoined(words.at(-1), right);
  };
  const replacing = stretches.flatMap(({ isSame, before, after }, at) => {
    if (isSame) return [];
    const words = after.filter(isWord);
    const key = keyOfWords(words);
    const replacesSecret = before.some((word) => secrets.has(word) && secrets.get(word) !== key);
    return replacesSecret || touchesKept(words, stretches[at - 1]?.after.at(-1), stretches[at + 1]?.after[0])
      ? words
      : [];
  });
  return rangesAround(text, lines.flat(), new Set(replacing), kept);
}

/** One range for each run of open words that replace a secret, with what is left of the secret beside them. */
function rangesAround(text: string, words: Word[], replacing: Set<Word>, kept: Set<Word>): Range[] {
  const runs: Word[][] = [];
  words.forEach((word, at) => {
    if (word.isHidden || !(replacing.has(word) || kept.has(word))) return;
    const last = runs.at(-1)?.at(-1);
    if (last && last === words[at - 1] && !BREAKS_RUN.test(text.slice(last.end, word.start))) runs.at(-1)?.push(word);
    else runs.push([word]);
  });
  return runs
    .filter((run) => run.some((word) => replacing.has(word)))
    .map((run) => ({ start: (run[0] as Word).start, end: (run.at(-1) as Word).end }));
}
