import { nameKey } from './fold.ts';

export function listOf<T>(value: T | T[] | undefined): T[] {
  if (value === undefined) return [];
  return Array.isArray(value) ? value : [value];
}

/** Whether `value` is among `wanted`, ignoring case. Nothing wanted means anything goes. */
export function anyOf(wanted: string | string[] | undefined): (value: string | undefined) => boolean {
  const keys = listOf(wanted).map(nameKey);
  return (value) => keys.length === 0 || keys.includes(nameKey(value ?? ''));
}

/** The last index below `count` for which `isAtOrBefore` holds, or 0. */
export function lastAtOrBefore(count: number, isAtOrBefore: (index: number) => boolean): number {
  let low = 0;
  for (let high = count - 1; low < high; ) {
    const middle = (low + high + 1) >>> 1;
    if (isAtOrBefore(middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function range(first: number, last: number): number[] {
  const numbers: number[] = [];
  for (let number = first; number <= last; number++) numbers.push(number);
  return numbers;
}
