import { isDeepStrictEqual as isEqual } from 'node:util';
import { hidesMore } from '../gate/words.ts';
import { isProperties, type Properties } from '../note/frontmatter/yaml-values.ts';
import { flagOf, timeOf } from '../note/properties.ts';
import type { Side } from './hunks.ts';

export interface MergedValue<Value> {
  value: Value;
  /** Equal to `value`, except that the second side wins where they clash. */
  alternative: Value;
}

const both = (value: unknown): MergedValue<unknown> => ({ value, alternative: value });
const asList = (value: unknown): unknown[] => (value === undefined || value === null ? [] : [value].flat());

/** Merges two edits of a map key by key: lists as sets, the later `updated`, and an edit over a removal. */
export function mergeProperties(base: Properties, first: Properties, second: Properties): MergedValue<Properties> {
  const own = (properties: Properties, key: string): unknown =>
    Object.hasOwn(properties, key) ? properties[key] : undefined;
  const merged = [...new Set([...Object.keys(first), ...Object.keys(second)])]
    .map((key) => ({ key, ...mergeValue(key, own(base, key), own(first, key), own(second, key)) }))
    .filter(({ value }) => value !== undefined);
  return {
    value: Object.fromEntries(merged.map(({ key, value }) => [key, value])),
    alternative: Object.fromEntries(merged.map(({ key, alternative }) => [key, alternative])),
  };
}

function mergeValue(key: string, base: unknown, first: unknown, second: unknown): MergedValue<unknown> {
  if (isEqual(first, second) || isEqual(second, base)) return both(first);
  if (isEqual(first, base)) return both(second);
  if (Array.isArray(first) || Array.isArray(second))
    return both(mergeSets(asList(base), asList(first), asList(second)));
  if (first === undefined || second === undefined) return both(first ?? second);
  if (isProperties(first) && isProperties(second))
    return mergeProperties(isProperties(base) ? base : {}, first, second);
  if (/^(?:updated|modified)$/i.test(key)) return both((timeOf(second) ?? 0) > (timeOf(first) ?? 0) ? second : first);
  if (key === 'changed_by') return both(first);
  // The note in place must not be published while the clash waits.
  const yields = allowsPublishing(key, first) || hidesMore(String(second), String(first));
  return yields ? { value: second, alternative: first } : { value: first, alternative: second };
}

function allowsPublishing(key: string, value: unknown): boolean {
  if (/^(?:private|draft)$/i.test(key)) return flagOf(value) === false;
  return /^publish$/i.test(key) && flagOf(value) === true;
}

function mergeSets(base: unknown[], first: unknown[], second: unknown[]): unknown[] {
  const has = (list: unknown[], item: unknown): boolean => list.some((other) => isEqual(other, item));
  const kept = first.filter((item) => has(second, item) || !has(base, item));
  return [...kept, ...second.filter((item) => !has(first, item) && !has(base, item))];
}

/** The side whose value stayed in place, for each clash that `mergeProperties` met. */
export function winnersAmong(value: unknown, alternative: unknown, first: unknown): Side[] {
  if (isEqual(value, alternative)) return [];
  if (!isProperties(value) || !isProperties(alternative) || !isProperties(first))
    return [isEqual(value, first) ? 0 : 1];
  return Object.keys(value).flatMap((key) => winnersAmong(value[key], alternative[key], first[key]));
}

/** The keys to set, or to remove as undefined, that turn `from` into `to`. */
export function changesBetween(from: Properties, to: Properties): Properties {
  const keys = [...new Set([...Object.keys(from), ...Object.keys(to)])];
  return Object.fromEntries(keys.filter((key) => !isEqual(from[key], to[key])).map((key) => [key, to[key]]));
}
