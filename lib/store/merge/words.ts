import { applied, byPlace, groupsOf, type Hunk, hunksBetween, keptPairs, type Side } from './hunks.ts';
import { isSpace, weightOf, wordsOf } from './tokens.ts';

/** Two sides' edits touch unless this many words that both left alone stand between them. */
const APART = 1;
/** One side's edits with fewer words than this between them are one rewrite of a phrase. */
const PHRASE = 3;

interface Changes {
  wording: Hunk[];
  /** Spaces and line breaks, which give way to the other side's wording. */
  spacing: Hunk[];
}

function changesOf(base: string[], text: string, side: Side): Changes {
  const words = wordsOf(text);
  const withPlainSpaces = (tokens: string[]): string[] => tokens.map((token) => (isSpace(token) ? ' ' : token));
  const kept = keptPairs(withPlainSpaces(base), withPlainSpaces(words));
  const respaced = kept
    .filter(([from, to]) => base[from] !== words[to])
    .map(([from, to]): Hunk => ({ start: from, end: from + 1, parts: words.slice(to, to + 1), side }));
  const hunks = hunksBetween(kept, base.length, words, side);
  const isSpacing = ({ start, end, parts }: Hunk): boolean =>
    (start === 0 || end === base.length) && [...base.slice(start, end), ...parts].every(isSpace);
  return { wording: hunks.filter((hunk) => !isSpacing(hunk)), spacing: [...respaced, ...hunks.filter(isSpacing)] };
}

const identityOf = ({ start, end, parts }: Hunk): string => `${start} ${end} ${parts.join('')}`;

/** Whether the edits that only one side made are far enough from the other's, and neither rewrote the sentence. */
function areApart(base: string[], sides: Hunk[][]): boolean {
  const wordsBefore = [0];
  for (const token of base) wordsBefore.push((wordsBefore.at(-1) ?? 0) + weightOf(token));
  const weight = (start: number, end: number): number => (wordsBefore[end] ?? 0) - (wordsBefore[start] ?? 0);
  const isRewrite = (hunks: Hunk[]): boolean =>
    hunks.reduce((sum, { start, end }) => sum + weight(start, end), 0) > weight(0, base.length) / 2;
  if (sides.some(isRewrite)) return false;
  const lastEnd: (number | undefined)[] = [undefined, undefined];
  let previous: Side | undefined;
  for (const { start, end, side } of sides.flat().sort(byPlace)) {
    const [own, other] = [lastEnd[side], lastEnd[1 - side]];
    if (other !== undefined && weight(other, start) < APART) return false;
    if (own !== undefined && previous !== side && weight(own, start) < PHRASE) return false;
    lastEnd[side] = end;
    previous = side;
  }
  return true;
}

/** Two edits of a sentence as one, or nothing if they touch. */
export function mergeWords(baseText: string, firstText: string, secondText: string): string | undefined {
  const base = wordsOf(baseText);
  const [first, second] = [changesOf(base, firstText, 0), changesOf(base, secondText, 1)];
  const [inFirst, inSecond] = [new Set(first.wording.map(identityOf)), new Set(second.wording.map(identityOf))];
  const onlyFirst = first.wording.filter((hunk) => !inSecond.has(identityOf(hunk)));
  const onlySecond = second.wording.filter((hunk) => !inFirst.has(identityOf(hunk)));
  if (onlyFirst.length > 0 && onlySecond.length > 0 && !areApart(base, [onlyFirst, onlySecond])) return undefined;
  const wording = new Set([...first.wording, ...onlySecond]);
  const chosen = groupsOf([...wording, ...first.spacing, ...second.spacing]).flatMap(({ sides }) => {
    const hunks = sides.flat().sort(byPlace);
    const reworded = hunks.filter((hunk) => wording.has(hunk));
    return reworded.length > 0 ? reworded : hunks.slice(0, 1);
  });
  return applied(base, chosen).join('');
}
