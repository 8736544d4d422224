import { SheafError } from './errors.ts';

export function checkedCount(name: string, value: number): number {
  if (Number.isInteger(value) ? value >= 0 : value === Number.POSITIVE_INFINITY) return value;
  throw new SheafError('usage', `The ${name} must be a whole number, not ${value}.`, `Give a ${name} such as 10.`);
}
