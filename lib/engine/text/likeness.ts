export function sharedStart(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** Whether at most `slips` letters added, dropped, changed or swapped make one word of the other. */
export function isWithin(slips: number, a: string, b: string): boolean {
  if (a === b) return true;
  if (slips === 0 || Math.abs(a.length - b.length) > slips) return false;
  const at = sharedStart(a, b);
  const mends = (inA: number, inB: number): boolean => isWithin(slips - 1, a.slice(at + inA), b.slice(at + inB));
  const isSwap = a[at] === b[at + 1] && a[at + 1] === b[at];
  return mends(1, 1) || mends(1, 0) || mends(0, 1) || (isSwap && mends(2, 2));
}
