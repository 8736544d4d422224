import type { Summary } from './summary.ts';

export const RETIRED_STATUSES: readonly string[] = ['superseded', 'retracted', 'archived'];

/** Whether default search and listing show the note. */
export function isCurrent({ status, review }: Summary): boolean {
  return review !== 'held' && !RETIRED_STATUSES.includes(status ?? '');
}
