import { isDeepStrictEqual } from 'node:util';
import type { MatchCondition } from '@langchain/langgraph';
import { SheafError } from '../../../base/errors.ts';
import type { Value } from './item-format.ts';

const isAmong = (own: unknown, list: unknown): boolean =>
  Array.isArray(list) && list.some((other) => isDeepStrictEqual(own, other));

/** Two texts compare as text, so that ISO dates can be ranged over. */
function order(own: unknown, other: unknown): number {
  if (typeof own === 'string' && typeof other === 'string' && Number.isNaN(Number(other)))
    return Number(own > other) - Number(own < other);
  return Number(own) - Number(other);
}

const OPERATORS: Record<string, (own: unknown, other: unknown) => boolean> = {
  $eq: (own, other) => isDeepStrictEqual(own, other),
  $ne: (own, other) => !isDeepStrictEqual(own, other),
  $gt: (own, other) => order(own, other) > 0,
  $gte: (own, other) => order(own, other) >= 0,
  $lt: (own, other) => order(own, other) < 0,
  $lte: (own, other) => order(own, other) <= 0,
  $in: isAmong,
  $nin: (own, list) => !isAmong(own, list),
};

function satisfies(own: unknown, wanted: unknown): boolean {
  const conditions = typeof wanted === 'object' && wanted !== null ? Object.entries(wanted) : [];
  if (conditions.length === 0 || !conditions.every(([name]) => name.startsWith('$')))
    return isDeepStrictEqual(own, wanted);
  return conditions.every(([name, other]) => {
    const operator = OPERATORS[name];
    if (operator) return operator(own, other);
    throw new SheafError('usage', `There is no operator ${name}.`, `Use one of: ${Object.keys(OPERATORS).join(', ')}.`);
  });
}

export function matchesFilter(value: Value, filter: Value = {}): boolean {
  return Object.entries(filter).every(([field, wanted]) => satisfies(value[field], wanted));
}

export function matchesCondition(namespace: string[], { matchType, path }: MatchCondition): boolean {
  const start = matchType === 'prefix' ? 0 : namespace.length - path.length;
  return path.length <= namespace.length && path.every((label, at) => label === '*' || label === namespace[start + at]);
}
