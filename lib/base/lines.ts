/** For many offsets in one text: a function that gives an offset's line, counted from 1, without reading the text again. */
export function lineFinder(text: string): (offset: number) => number {
  let lineEnds: number[] | undefined;
  return (offset) => {
    lineEnds ??= Array.from(text.matchAll(/\n/g), ({ index }) => index);
    let low = 0;
    let high = lineEnds.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((lineEnds[middle] as number) < offset) low = middle + 1;
      else high = middle;
    }
    return low + 1;
  };
}
