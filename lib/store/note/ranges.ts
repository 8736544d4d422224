export interface Range {
  start: number;
  end: number;
}

export interface Splice extends Range {
  text: string;
}

/** Applies splices given in the offsets of the original text. Where two overlap, the earlier one wins. */
export function splice(text: string, splices: Splice[]): string {
  let result = '';
  let done = 0;
  for (const { start, end, text: inserted } of splices.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
    if (start >= done) result += text.slice(done, start) + inserted;
    done = Math.max(done, end);
  }
  return result + text.slice(done);
}

export function cut(text: string, ranges: Range[]): string {
  return splice(
    text,
    ranges.map(({ start, end }) => ({ start, end, text: '' })),
  );
}

/** Overwrites the ranges with spaces, so that offsets and line numbers still hold. */
export function blank(text: string, ranges: Range[]): string {
  const sorted = ranges.toSorted((a, b) => a.start - b.start);
  let result = '';
  let done = 0;
  for (const { start, end } of sorted) {
    if (end <= done) continue;
    const from = Math.max(start, done);
    result += text.slice(done, from) + text.slice(from, end).replace(/[^\n]+/g, (run) => ' '.repeat(run.length));
    done = end;
  }
  return result + text.slice(done);
}

export function lineEnd(text: string, offset: number): number {
  const end = text.indexOf('\n', offset);
  return end === -1 ? text.length : end;
}

export function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
}
