import { diffArrays } from 'diff';

export type Side = 0 | 1;

/** The parts from `start` to `end` of the base became `parts`. A part is a line, a sentence, a word or an element. */
export interface Hunk {
  start: number;
  end: number;
  parts: string[];
  side: Side;
}

/** Hunks that touch each other, and the stretch of the base that they cover. */
export interface Group {
  start: number;
  end: number;
  sides: [Hunk[], Hunk[]];
}

export type Pair = [inBase: number, inChanged: number];

/** An exact diff takes time by the square of its edits. Past this many, the text is first cut at its unique parts. */
const FEW_EDITS = 200;
const MOST_EDITS = 2000;

function exactPairs(base: string[], changed: string[], maxEditLength: number): Pair[] | undefined {
  const changes = diffArrays(base, changed, { maxEditLength });
  if (!changes) return undefined;
  const pairs: Pair[] = [];
  let [inBase, inChanged] = [0, 0];
  for (const { added, removed, count } of changes) {
    if (added) inChanged += count;
    else if (removed) inBase += count;
    else for (let left = count; left > 0; left--) pairs.push([inBase++, inChanged++]);
  }
  return pairs;
}

/** Where each part stands, or -1 if it occurs more than once. */
function placesOf(parts: string[]): Map<string, number> {
  const places = new Map<string, number>();
  for (const [index, part] of parts.entries()) places.set(part, places.has(part) ? -1 : index);
  return places;
}

/** Of pairs in the order of the base, the longest run that is in the order of the changed text too. */
export function inOrder(pairs: Pair[]): Pair[] {
  interface Run {
    last: Pair;
    before?: Run;
  }
  const bestByLength: Run[] = [];
  for (const pair of pairs) {
    let [low, high] = [0, bestByLength.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((bestByLength[middle] as Run).last[1] < pair[1]) low = middle + 1;
      else high = middle;
    }
    bestByLength[low] = { last: pair, before: bestByLength[low - 1] };
  }
  const longest: Pair[] = [];
  for (let run = bestByLength.at(-1); run; run = run.before) longest.push(run.last);
  return longest.reverse();
}

function anchoredPairs(base: string[], changed: string[]): Pair[] {
  const places = placesOf(changed);
  const unique = [...placesOf(base)].map(([part, index]): Pair => [index, places.get(part) ?? -1]);
  const anchors = inOrder(unique.filter((pair) => !pair.includes(-1)));
  const pairs: Pair[] = [];
  let [baseStart, changedStart] = [0, 0];
  for (const anchor of [...anchors, [base.length, changed.length] as Pair]) {
    const [before, after] = [base.slice(baseStart, anchor[0]), changed.slice(changedStart, anchor[1])];
    const known = new Set(before);
    const between = after.some((part) => known.has(part)) ? exactPairs(before, after, MOST_EDITS) : undefined;
    for (const [inBase, inChanged] of between ?? []) pairs.push([baseStart + inBase, changedStart + inChanged]);
    pairs.push(anchor);
    [baseStart, changedStart] = [anchor[0] + 1, anchor[1] + 1];
  }
  return pairs.slice(0, -1);
}

/** The parts that a change left alone. */
export function keptPairs(base: string[], changed: string[]): Pair[] {
  return exactPairs(base, changed, FEW_EDITS) ?? anchoredPairs(base, changed);
}

/** What lies between the pairs. */
export function hunksBetween(pairs: Pair[], baseLength: number, changed: string[], side: Side): Hunk[] {
  const hunks: Hunk[] = [];
  let [start, from] = [0, 0];
  for (const [end, to] of [...pairs, [baseLength, changed.length] as Pair]) {
    if (end > start || to > from) hunks.push({ start, end, parts: changed.slice(from, to), side });
    [start, from] = [end + 1, to + 1];
  }
  return hunks;
}

export function hunksOf(base: string[], changed: string[], side: Side): Hunk[] {
  return hunksBetween(keptPairs(base, changed), base.length, changed, side);
}

export function byPlace(a: Hunk, b: Hunk): number {
  return a.start - b.start || a.end - b.end || a.side - b.side;
}

/** Hunks that touch the same parts of the base, or add at the same place. Neighbours touch only if `isTied` says so. */
export function groupsOf(hunks: Hunk[], isTied?: (earlier: Hunk, later: Hunk) => boolean): Group[] {
  const groups: Group[] = [];
  for (const hunk of hunks.toSorted(byPlace)) {
    let group = groups.at(-1);
    const other = group?.sides[1 - hunk.side]?.at(-1);
    const addsAtSamePlace = group?.start === hunk.end;
    const isTiedOn = other?.end === hunk.start && isTied?.(other, hunk);
    if (!group || !(hunk.start < group.end || addsAtSamePlace || isTiedOn)) {
      group = { start: hunk.start, end: hunk.end, sides: [[], []] };
      groups.push(group);
    }
    group.sides[hunk.side].push(hunk);
    group.end = Math.max(group.end, hunk.end);
  }
  return groups;
}

/** A stretch of the base with these hunks, which are in order and do not overlap. */
export function applied(base: string[], hunks: Hunk[], start = 0, end = base.length): string[] {
  const parts = hunks.flatMap((hunk, index) => [base.slice(hunks[index - 1]?.end ?? start, hunk.start), hunk.parts]);
  return [...parts, base.slice(hunks.at(-1)?.end ?? start, end)].flat();
}
