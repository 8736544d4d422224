import { isCommon } from '../../engine/rank/plan.ts';
import { FAMILY_LENGTH } from '../../engine/rank/relatives.ts';
import { ELSEWHERE, type ListShard, type Manifest, OTHER_TERM, type TermShard } from '../../engine/shards/format.ts';
import { sharedStart } from '../../engine/text/likeness.ts';
import { vocabularyOf } from '../../engine/text/vocabulary.ts';
import type { PackedTerm } from './list-writer.ts';
import { isAnchor, type ShardStore } from './shard-store.ts';

/** A list that takes more than this part of a shard goes into another file, so that its neighbours do not pay for it. */
const LONG_LIST_SHARE = 1 / 12;
/** Such lists share files of up to this part of a shard's size. */
const LIST_FILE_SHARE = 1 / 2;
/** A family stays in one shard, unless that grows to this many times the usual size. */
const LARGEST_FAMILY = 3;
const TERMS_PER_ANCHOR = 2000;
/** What JSON and a count add to a term, and a hash in place of its list. */
const TERM_OVERHEAD = 9;
const POINTER_SIZE = 11;

/** Stores the term shards, their long lists and the vocabulary, in files of about `size` characters. */
export function storeTerms(
  packed: PackedTerm[],
  noteCount: number,
  size: number,
  store: ShardStore,
): Pick<Manifest, 'terms' | 'vocabulary'> {
  const isLong = (term: PackedTerm): boolean =>
    listSize(term) > size * LONG_LIST_SHARE || isCommon(term.count, noteCount);
  const terms: Manifest['terms'] = { firsts: [], hashes: '' };
  const words: string[] = [];
  let previous = '';
  for (const group of groupsOf(packed, size, isLong)) {
    const keys = group.map(({ key }) => key);
    const pointers = storeLists(group.filter(isLong), noteCount, size * LIST_FILE_SHARE, store);
    const shard: TermShard = {
      keys,
      counts: group.map(({ count }) => count),
      lists: group.map(({ key, notes, places }) => pointers.get(key) ?? notes + places),
    };
    // The shortest start that tells it from the shard before, so that a family's prefix leads here and not there.
    const [first = ''] = keys;
    terms.firsts.push(first.slice(0, sharedStart(first, previous) + 1));
    terms.hashes += store.add('terms', shard);
    for (const key of keys) if (!key.startsWith(OTHER_TERM)) words.push(key);
    previous = keys.at(-1) ?? '';
  }
  return { terms, vocabulary: store.add('terms', { words: vocabularyOf(words) }) };
}

function listSize({ notes, places }: PackedTerm): number {
  return notes.length + places.length;
}

function* groupsOf(
  terms: Iterable<PackedTerm>,
  limit: number,
  isLong: (term: PackedTerm) => boolean,
): Generator<PackedTerm[]> {
  let group: PackedTerm[] = [];
  let size = 0;
  let isDue = false;
  for (const term of terms) {
    const last = group.at(-1)?.key ?? '';
    const isSameFamily = !last.startsWith(OTHER_TERM) && sharedStart(last, term.key) >= FAMILY_LENGTH;
    if (isDue && (!isSameFamily || size > LARGEST_FAMILY * limit)) {
      yield group;
      [group, size, isDue] = [[], 0, false];
    }
    group.push(term);
    size += term.key.length + TERM_OVERHEAD + (isLong(term) ? POINTER_SIZE : listSize(term));
    isDue ||= size >= limit || isAnchor(term.key, TERMS_PER_ANCHOR);
  }
  if (group.length > 0) yield group;
}

/** Gives what stands in the term shard for each key. */
function storeLists(terms: PackedTerm[], noteCount: number, limit: number, store: ShardStore): Map<string, string> {
  const pointers = new Map<string, string>();
  let shard: ListShard = [];
  let size = 0;
  const close = (): void => {
    const hash = shard.length > 0 ? store.add('lists', shard) : '';
    for (const [key] of shard) pointers.set(key, ELSEWHERE + hash);
    [shard, size] = [[], 0];
  };
  for (const term of terms) {
    const { key, count, notes, places } = term;
    if (isCommon(count, noteCount)) {
      pointers.set(key, ELSEWHERE + store.add('lists', [[key, notes]]) + store.add('lists', [[key, places]]));
      continue;
    }
    if (size + listSize(term) > limit) close();
    shard.push([key, notes + places]);
    size += listSize(term);
  }
  close();
  return pointers;
}
