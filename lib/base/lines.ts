import { lastAtOrBefore } from './lists.ts';

/** For many offsets in one text: a function that gives an offset's line, counted from 1, without reading the text again. */
export function lineFinder(text: string): (offset: number) => number {
  const lineStarts = [0];
  let isAtEnd = false;
  return (offset) => {
    while (!isAtEnd && (lineStarts.at(-1) as number) <= offset) {
      const end = text.indexOf('\n', lineStarts.at(-1));
      if (end < 0) isAtEnd = true;
      else lineStarts.push(end + 1);
    }
    return 1 + lastAtOrBefore(lineStarts.length, (line) => (lineStarts[line] as number) <= offset);
  };
}
