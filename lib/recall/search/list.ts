import { SheafError } from '../../base/errors.ts';
import { compareText, fold } from '../../base/fold.ts';
import { checkedCount } from '../../base/numbers.ts';
import type { IndexedNote } from '../../store/index/note-index.ts';
import type { Store } from '../../store/store.ts';
import { asOfOption } from '../time/as-of.ts';
import { dateOf, type Filter, noteFilter } from './filter.ts';
import { type ListedNote, listed } from './listing.ts';

export interface ListOptions extends Filter {
  /** `date` is newest first. Default: `path`. */
  sort?: 'path' | 'title' | 'date';
  limit?: number;
  offset?: number;
}

export interface ListResult {
  notes: ListedNote[];
  /** How many notes match, whatever the limit. */
  total: number;
}

export async function list(store: Store, options: ListOptions = {}): Promise<ListResult> {
  const { sort = 'path' } = options;
  const offset = checkedCount('offset', options.offset ?? 0);
  const limit = checkedCount('limit', options.limit ?? Number.POSITIVE_INFINITY);
  const current = await store.current();
  const orders: Record<string, (a: IndexedNote, b: IndexedNote) => number> = {
    path: () => 0,
    title: (a, b) => compareText(fold(a.title), fold(b.title)),
    date: (a, b) => dateOf(b, current) - dateOf(a, current),
  };
  const order = orders[sort];
  if (!order) throw new SheafError('usage', `Cannot sort by "${sort}".`, 'Use path, title or date.');
  const accept = noteFilter(options, current, await asOfOption(options.asOf));
  const notes = current.notes().filter(({ number }) => accept(number));
  notes.sort((a, b) => order(a, b) || compareText(a.path, b.path));
  return { notes: notes.slice(offset, offset + limit).map(listed), total: notes.length };
}
