import { hunksOf } from './hunks.ts';
import { type Member, nodeAt, textOf, withoutLayout } from './json-layout.ts';
import { splitByLikeness } from './likeness.ts';

/** Members in their order, each under a key that is the same in all three versions. */
export type Keyed = Map<string, Member>;

export function idOf({ value: { node } }: Member): string | undefined {
  const id: unknown = nodeAt(node, 'id')?.value;
  return typeof id === 'string' || Number.isSafeInteger(id) ? String(id) : undefined;
}

/** Nothing unless every member has a key of its own. */
export function keyedBy(versions: Member[][], keyOf: (member: Member) => string | undefined): Keyed[] | undefined {
  const keyed = versions.map((members) => new Map(members.map((member) => [keyOf(member), member])));
  const isSound = keyed.every((map, index) => !map.has(undefined) && map.size === versions[index]?.length);
  return isSound ? (keyed as Keyed[]) : undefined;
}

export const contentOf = ({ value }: Member): string => withoutLayout(textOf(value));

/** Elements with no id are known by the element of the base that they are, moved or edited. New ones, by their text. */
function keysByDescent(base: string[], changed: string[]): string[] {
  const hunks = hunksOf(base, changed, 0);
  const [inBase, inChanged] = [new Set(base), new Set(changed)];
  const removed = new Map<string, number>();
  for (const { start, end } of hunks) for (let at = start; at < end; at++) removed.set(base[at] ?? '', at);
  const timesAdded = new Map<string, number>();
  const keyOfAdded = (content: string): string => {
    const movedFrom = removed.get(content);
    if (removed.delete(content)) return String(movedFrom);
    timesAdded.set(content, (timesAdded.get(content) ?? 0) + 1);
    return `+${timesAdded.get(content)} ${content}`;
  };
  const keys: string[] = [];
  let done = 0;
  const keepUpTo = (end: number): void => {
    while (done < end) keys.push(String(done++));
  };
  const pieces = hunks.flatMap((hunk) => splitByLikeness(hunk, base, () => true));
  for (const { start, end, parts } of pieces.sort((a, b) => a.start - b.start || a.end - b.end)) {
    keepUpTo(start);
    for (const [index, content] of parts.entries()) {
      const hasMoved = inBase.has(content) || inChanged.has(base[start + index] ?? '');
      keys.push(parts.length === end - start && !hasMoved ? String(start + index) : keyOfAdded(content));
    }
    done = end;
  }
  keepUpTo(base.length);
  return keys;
}

/** `versions` starts with the base. */
export function keyedByDescent(versions: Member[][]): Keyed[] {
  const contents = versions.map((members) => members.map(contentOf));
  return versions.map((members, version) => {
    const keys = keysByDescent(contents[0] ?? [], contents[version] ?? []);
    return new Map(members.map((member, index) => [keys[index] ?? '', member]));
  });
}

/** Whether the keys that both have stand in another order. */
export function isReordered(one: Keyed, other: Keyed): boolean {
  const shared = [...one.keys()].filter((key) => other.has(key));
  return [...other.keys()].filter((key) => one.has(key)).some((key, index) => key !== shared[index]);
}

/** The keys of `leading` in its order, with those of `other` before the key that they stood before. */
export function interleaved(leading: Keyed, other: Keyed): string[] {
  const before = new Map<string, string[]>();
  let waiting: string[] = [];
  for (const key of other.keys()) {
    if (!leading.has(key)) waiting.push(key);
    else {
      before.set(key, waiting);
      waiting = [];
    }
  }
  return [...[...leading.keys()].flatMap((key) => [...(before.get(key) ?? []), key]), ...waiting];
}
