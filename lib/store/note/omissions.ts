import type { Range, Splice } from './ranges.ts';

/** What stands in for a range that is left out of a text. Its line ends stay, so that line numbers still hold. */
export function omission(text: string, { start, end }: Range, mark = ''): Splice {
  return { start, end, text: mark + text.slice(start, end).replace(/[^\n]+/g, '') };
}

/** Ranges of a text as they lie once the omissions are made. The omissions are in order and apart. */
export function shiftedBy<Part extends Range>(omissions: Splice[], parts: Part[]): Part[] {
  if (omissions.length === 0) return parts;
  const shifted = new Map<number, number>();
  let next = 0;
  let removed = 0;
  for (const offset of parts.flatMap(({ start, end }) => [start, end]).sort((a, b) => a - b)) {
    for (let passed = omissions[next]; passed && passed.end <= offset; passed = omissions[++next])
      removed += passed.end - passed.start - passed.text.length;
    shifted.set(offset, Math.min(offset, omissions[next]?.start ?? offset) - removed);
  }
  return parts.map((part) => ({ ...part, start: shifted.get(part.start), end: shifted.get(part.end) }));
}
