import type { FindOptions } from './find.ts';

export interface SearchOptions extends FindOptions {
  /** Default: 10. */
  limit?: number;
  /** Adds `explain` to each hit. */
  explain?: boolean;
  /** Search the vault as it stood in this git revision, or on this date. */
  at?: string;
  /** Other vaults or built indexes to search too, each as `PLACE` or `PLACE=WEIGHT`. */
  with?: string | string[];
}
