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
