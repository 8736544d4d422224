import { applied, type Group, groupsOf, type Hunk, hunksOf, type Side } from './hunks.ts';
import { isCutInTwo } from './likeness.ts';
import { mergeProse } from './prose.ts';

export interface MergedText {
  /** Both sides' changes, with the first side's where they clash. */
  text: string;
  /** Set when they clash: the same with the second side's. */
  alternative?: string;
  /** Set when the first side gave way in some clashes, or in all: there `text` has the second side's. */
  yielded?: 'some' | 'all';
}

export interface LineRules {
  /** Whether the second side's version of a clash stays in place. */
  beats?: (second: string, first: string) => boolean;
  /** For markdown, which merges within a line too, except in these lines of the base. */
  prose?: { isCode: (line: number) => boolean };
  /** For code and settings, where a line means something else once the lines around it are gone. */
  isNested?: boolean;
}

/** `winners` has the side that stayed in place in each clash. */
export function yieldedIn(winners: Side[]): MergedText['yielded'] {
  if (!winners.includes(1)) return undefined;
  return winners.includes(0) ? 'some' : 'all';
}

export function winnersOf({ alternative, yielded }: MergedText): Side[] {
  if (alternative === undefined) return [];
  return yielded === 'some' ? [0, 1] : [yielded ? 1 : 0];
}

function linesOf(text: string): string[] {
  return text === '' ? [] : text.replace(/\n$/, '').split('\n');
}

function textOf(lines: string[]): string {
  return lines.map((line) => `${line}\n`).join('');
}

/** A changed last line followed by new paragraphs is an edit and an addition, and only the edit can clash. */
function withoutTrailingAddition(hunk: Hunk, base: string[]): Hunk[] {
  const replaced = hunk.end - hunk.start;
  if (replaced === 0 || hunk.parts[replaced] !== '') return [hunk];
  const [edited, added] = [hunk.parts.slice(0, replaced), hunk.parts.slice(replaced)];
  if (isCutInTwo(textOf(base.slice(hunk.start, hunk.end)), textOf(edited), textOf(added))) return [hunk];
  return [
    { ...hunk, parts: edited },
    { ...hunk, start: hunk.end, parts: added },
  ];
}

function holds(longer: string[], shorter: string[]): boolean {
  return `\n${longer.join('\n')}\n`.includes(`\n${shorter.join('\n')}\n`);
}

const indentOf = (lines: string[]): number => lines.find((line) => line.trim())?.search(/\S/) ?? 0;

/** Lines that are added below deleted ones, and further in, were part of what is gone. */
function continuesDeleted(base: string[], earlier: Hunk, later: Hunk): boolean {
  return earlier.parts.length === 0 && indentOf(later.parts) > indentOf(base.slice(earlier.start, earlier.end));
}

/** What stands in place of the group's lines: one version, or two that clash. */
function resolve({ start, end, sides }: Group, base: string[], { prose, isNested }: LineRules): string[][] {
  const [ours = [], theirs = []] = sides.map((hunks) => applied(base, hunks, start, end));
  if (sides[1].length === 0 || textOf(ours) === textOf(theirs)) return [ours];
  if (sides[0].length === 0) return [theirs];
  const onlyAdds = sides.map((hunks) => hunks.every((hunk) => hunk.start === hunk.end));
  const onlyDeletes = sides.map((hunks) => hunks.every(({ parts }) => parts.every((line) => line.trim() === '')));
  const was = base.slice(start, end);
  if (isNested && was.length > 0) return [ours, theirs];

  let versions = [ours, theirs];
  if (prose && was.length > 0 && !onlyDeletes.includes(true) && !was.some((_, line) => prose.isCode(start + line))) {
    const [text, other] = mergeProse(textOf(was), textOf(ours), textOf(theirs));
    if (text === other) return [linesOf(text)];
    versions = [text, other].map(linesOf);
  }
  if (!onlyAdds.includes(true) && !onlyDeletes.includes(true)) return versions;

  // A side that only adds or only deletes here takes nothing from the other's new lines.
  const [first = [], second = []] = sides.map((hunks) => hunks.flatMap(({ parts }) => parts));
  if (holds(first, second) || holds(second, first)) return [first.length >= second.length ? first : second];
  // Deeper lines continue what stands above, and must not come to stand under the other side's.
  const isSecondFirst = isNested ? indentOf(second) > indentOf(first) : onlyAdds[0] && !onlyAdds[1];
  return [isSecondFirst ? [...second, ...first] : [...first, ...second]];
}

/**
 * Merges two edits of a text by lines. Additions at one place both stay, and an edit beats a deletion.
 * In a clash the first side's lines stay in place, unless the rules say otherwise.
 */
export function mergeLines(base: string, first: string, second: string, rules: LineRules = {}): MergedText {
  if (first === second || second === base) return { text: first };
  if (first === base) return { text: second };
  const baseLines = linesOf(base);
  const hunks = [first, second]
    .flatMap((text, side) => hunksOf(baseLines, linesOf(text), side as Side))
    .flatMap((hunk) => withoutTrailingAddition(hunk, baseLines));
  const isTied = (earlier: Hunk, later: Hunk): boolean => continuesDeleted(baseLines, earlier, later);
  const regions: string[][][] = [];
  const winners: Side[] = [];
  let done = 0;
  for (const group of groupsOf(hunks, rules.isNested ? isTied : undefined)) {
    const versions = resolve(group, baseLines, rules);
    const [ours, theirs] = versions;
    if (ours && theirs) {
      const winner = rules.beats?.(theirs.join('\n'), ours.join('\n')) ? 1 : 0;
      if (winner === 1) versions.reverse();
      winners.push(winner);
    }
    regions.push([baseLines.slice(done, group.start)], versions);
    done = group.end;
  }
  regions.push([baseLines.slice(done)]);
  const join = (choice: number): string => textOf(regions.flatMap((versions) => versions.at(choice) ?? []));
  return { text: join(0), alternative: winners.length > 0 ? join(-1) : undefined, yielded: yieldedIn(winners) };
}

/** A merge ends every line. This takes the last line end off again where the sides want none. */
export function withEndOf([base, first, second]: [string, string, string], merged: MergedText): MergedText {
  const isEnded = (text: string): boolean => text.endsWith('\n');
  if (isEnded(isEnded(first) === isEnded(base) ? second : first)) return merged;
  return { ...merged, text: merged.text.replace(/\n$/, ''), alternative: merged.alternative?.replace(/\n$/, '') };
}
