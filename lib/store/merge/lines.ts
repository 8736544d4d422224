import { diffArrays } from 'diff';

/** The lines from `start` to `end` of the base became `lines`. */
interface Hunk {
  start: number;
  end: number;
  lines: string[];
  side: 0 | 1;
}

export interface MergedText {
  /** Both sides' changes, with the first side's where they clash. */
  text: string;
  /** Set when they clash: the same with the second side's. */
  alternative?: string;
}

const MAX_EDITS = 5000;

function linesOf(text: string): string[] {
  return text === '' ? [] : text.replace(/\n$/, '').split('\n');
}

function hunksOf(base: string[], changed: string[], side: Hunk['side']): Hunk[] {
  const changes = diffArrays(base, changed, { maxEditLength: MAX_EDITS });
  if (!changes) return [{ start: 0, end: base.length, lines: changed, side }];
  const hunks: Hunk[] = [];
  let at = 0;
  for (const { added, removed, value } of changes) {
    if ((added || removed) && hunks.at(-1)?.end !== at) hunks.push({ start: at, end: at, lines: [], side });
    const hunk = hunks.at(-1) as Hunk;
    if (added) hunk.lines = hunk.lines.concat(value);
    else at += value.length;
    if (removed) hunk.end = at;
  }
  return hunks.flatMap((hunk) => withoutTrailingAddition(hunk));
}

/** A changed last line followed by new paragraphs is an edit and an addition, and only the edit can clash. */
function withoutTrailingAddition(hunk: Hunk): Hunk[] {
  const replaced = hunk.end - hunk.start;
  if (replaced === 0 || hunk.lines[replaced] !== '') return [hunk];
  return [
    { ...hunk, lines: hunk.lines.slice(0, replaced) },
    { ...hunk, start: hunk.end, lines: hunk.lines.slice(replaced) },
  ];
}

/** Hunks that touch the same lines of the base, or add at the same place. Neighbours do not touch. */
function groupsOf(hunks: Hunk[]): Hunk[][] {
  const groups: Hunk[][] = [];
  let reach = 0;
  for (const hunk of hunks.sort((a, b) => a.start - b.start || a.end - b.end || a.side - b.side)) {
    const last = groups.at(-1);
    const addsAtSamePlace =
      last?.every(({ start, end }) => start === hunk.start && end === start) && hunk.end === hunk.start;
    if (last && (hunk.start < reach || addsAtSamePlace)) last.push(hunk);
    else groups.push([hunk]);
    reach = Math.max(reach, hunk.end);
  }
  return groups;
}

function holds(longer: string[], shorter: string[]): boolean {
  return `\n${longer.join('\n')}\n`.includes(`\n${shorter.join('\n')}\n`);
}

/** What stands in place of the group's lines: one version, or two that clash. */
function resolve(group: Hunk[], base: string[], start: number, end: number): string[][] {
  const sides = [0, 1].map((side) => group.filter((hunk) => hunk.side === side));
  // A side that only adds or only deletes here takes nothing from the other's new lines.
  const onlyAdds = sides.map((hunks) => hunks.every((hunk) => hunk.start === hunk.end));
  const onlyDeletes = sides.map((hunks) => hunks.every(({ lines }) => lines.every((line) => line.trim() === '')));
  const [first = [], second = []] = sides.map((hunks) => hunks.flatMap(({ lines }) => lines));
  if (onlyAdds.includes(true) || onlyDeletes.includes(true)) {
    if (holds(first, second) || holds(second, first)) return [first.length >= second.length ? first : second];
    return [onlyAdds[0] && !onlyAdds[1] ? [...second, ...first] : [...first, ...second]];
  }
  const [ours = [], theirs = []] = sides.map((hunks) => applied(base, hunks, start, end));
  return ours.join('\n') === theirs.join('\n') ? [ours] : [ours, theirs];
}

function applied(base: string[], hunks: Hunk[], start: number, end: number): string[] {
  const parts = hunks.flatMap((hunk, index) => [base.slice(hunks[index - 1]?.end ?? start, hunk.start), hunk.lines]);
  return [...parts, base.slice(hunks.at(-1)?.end ?? start, end)].flat();
}

/**
 * Merges two edits of a text by lines. Additions at one place both stay, and an edit beats a deletion.
 * In a clash the first side's lines stay in place, unless the second's `beats` them.
 */
export function mergeLines(
  base: string,
  first: string,
  second: string,
  beats?: (second: string, first: string) => boolean,
): MergedText {
  if (first === second || second === base) return { text: first };
  if (first === base) return { text: second };
  const baseLines = linesOf(base);
  const hunks = [...hunksOf(baseLines, linesOf(first), 0), ...hunksOf(baseLines, linesOf(second), 1)];
  const regions: string[][][] = [];
  let done = 0;
  for (const group of groupsOf(hunks)) {
    const start = group[0]?.start ?? done;
    const end = group.reduce((most, hunk) => Math.max(most, hunk.end), start);
    const versions = resolve(group, baseLines, start, end);
    const [ours, theirs] = versions.map((lines) => lines.join('\n'));
    if (ours !== undefined && theirs !== undefined && beats?.(theirs, ours)) versions.reverse();
    regions.push([baseLines.slice(done, start)], versions);
    done = end;
  }
  regions.push([baseLines.slice(done)]);
  const join = (choice: number): string =>
    regions
      .flatMap((versions) => versions.at(choice) ?? [])
      .map((line) => `${line}\n`)
      .join('');
  return { text: join(0), alternative: regions.some((versions) => versions.length > 1) ? join(-1) : undefined };
}
