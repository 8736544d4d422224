import { lastAtOrBefore, range } from '../../base/lists.ts';
import { withFlagsAsText } from '../rank/constraints.ts';
import type { Postings } from '../rank/corpus.ts';
import { unpackCommonList, unpackList } from '../rank/packing.ts';
import { completions, planOf } from '../rank/plan.ts';
import { operatorTerms, type Query } from '../rank/query.ts';
import { FAMILY_LENGTH } from '../rank/relatives.ts';
import {
  ELSEWHERE,
  HASH_LENGTH,
  hashAt,
  keyOf,
  type ListShard,
  OTHER_TERM,
  shardFile,
  type TermShard,
  type VocabularyFile,
} from './format.ts';
import { damaged, sizeOf } from './loader.ts';
import { type Prepared, PublishedCorpus } from './published-corpus.ts';

/** The first hash after `ELSEWHERE` is that of a list's file, and a second that of its places. */
const NOTES = 0;
const PLACES = 1;
/** Rough bytes of memory for a term beyond its list, for the cache's limit. */
const TERM_OVERHEAD = 80;

interface Entry {
  key: string;
  count: number;
  list: string;
}

/**
 * The terms of an index of format 2. The scorer's own code tells which files a query needs: asked for something that
 * is not loaded, this corpus starts to load it and answers with nothing, and `settled` then asks again.
 */
export class ShardedCorpus extends PublishedCorpus {
  private readonly files = new Map<string, unknown>();
  private readonly entries = new Map<string, Entry>();
  private readonly loading = new Map<string, Promise<unknown>>();

  async prepare(asked: Query, accept?: (note: number) => boolean): Promise<Prepared> {
    // With these loaded first, most queries are planned only once.
    await this.settled(() => {
      for (const { term } of asked.terms) {
        this.count(term);
        if (keyOf(term) === term) this.shardsWith(term.slice(0, FAMILY_LENGTH), term.length >= FAMILY_LENGTH);
      }
    });
    await this.settled(() => {
      const excluded = asked.excludedPrefixes.flatMap((prefix) => completions(prefix, this));
      for (const term of [...operatorTerms(asked), ...excluded]) this.want(term, true);
    });
    const query = withFlagsAsText(asked, this, accept);
    const plan = await this.settled(() => planOf(query, this));
    await this.settled(() => {
      for (const { terms, isReadClosely } of plan) for (const term of terms) this.want(term, isReadClosely);
    });
    return { query, plan };
  }

  private async settled<Result>(work: () => Result): Promise<Result> {
    for (;;) {
      const result = work();
      if (this.loading.size === 0) return result;
      await Promise.all(this.loading.values());
      this.loading.clear();
    }
  }

  private file<Content>(name: string, measure: (content: Content) => number | false): Content | undefined {
    const content = this.files.get(name) as Content | undefined;
    if (!content && !this.loading.has(name)) {
      const keep = (loaded: Content): unknown => this.files.set(name, loaded);
      this.loading.set(name, this.loader.shard(name, measure).then(keep));
    }
    return content;
  }

  /** The shard that would have this key, or all those with keys that start with it. */
  private shardsWith(key: string, isPrefix: boolean): TermShard[] {
    const { firsts, hashes } = this.manifest.terms;
    const shardOf = (wanted: string): number => lastAtOrBefore(firsts.length, (at) => (firsts[at] as string) <= wanted);
    const first = shardOf(key);
    const indexes = firsts.length > 0 ? range(first, isPrefix ? shardOf(`${key}\uffff`) : first) : [];
    return indexes.flatMap(
      (at) =>
        this.file<TermShard>(
          shardFile('terms', hashAt(hashes, at)),
          ({ keys, counts, lists }) =>
            (keys[0] as string).startsWith(firsts[at] as string) &&
            counts.length === keys.length &&
            lists.length === keys.length &&
            lists.join('').length + keys.length * TERM_OVERHEAD,
        ) ?? [],
    );
  }

  private entry(term: string): Entry | undefined {
    const known = this.entries.get(term);
    if (known) return known;
    const key = keyOf(term);
    const [shard] = this.shardsWith(key, false);
    const at = shard?.keys.indexOf(key) ?? -1;
    if (shard && at >= 0)
      this.entries.set(term, { key, count: shard.counts[at] as number, list: shard.lists[at] as string });
    return this.entries.get(term);
  }

  count(term: string): number | undefined {
    return this.entry(term)?.count;
  }

  wordsStartingWith(prefix: string): string[] {
    return this.shardsWith(prefix, true).flatMap(({ keys }) => {
      const after = (key: string): number => lastAtOrBefore(keys.length + 1, (at) => (keys[at - 1] as string) < key);
      return keys.slice(after(prefix), after(`${prefix}\uffff`));
    });
  }

  termsStartingWith(prefix: string): string[] {
    const others = this.wordsStartingWith(OTHER_TERM + prefix).map((key) => key.slice(OTHER_TERM.length));
    return [...this.wordsStartingWith(prefix), ...others];
  }

  vocabulary(): string {
    const name = shardFile('terms', this.manifest.vocabulary ?? '');
    return this.file<VocabularyFile>(name, ({ words }) => words.startsWith('\n') && 2 * words.length)?.words ?? '';
  }

  /** Starts to load what the scorer will read of a term. */
  private want(term: string, withPlaces: boolean): void {
    this.part(term, NOTES);
    if (withPlaces) this.part(term, PLACES);
  }

  /** Empty while it is not loaded. */
  private part(term: string, which: number): string {
    const { key, list = '' } = this.entry(term) ?? {};
    if (!list.startsWith(ELSEWHERE)) return list;
    const hash = hashAt(list.slice(ELSEWHERE.length), which);
    const name = shardFile('lists', hash);
    const shard = hash ? this.file<ListShard>(name, (lists) => lists.length > 0 && sizeOf(lists.flat())) : undefined;
    const found = shard?.find((pair) => pair[0] === key);
    if (shard && !found) throw damaged(name);
    return found?.[1] ?? '';
  }

  protected decode(term: string): Postings | undefined {
    const { count, list = '' } = this.entry(term) ?? {};
    if (count === undefined) return undefined;
    const hasPlacesApart = list.startsWith(ELSEWHERE) && list.length > ELSEWHERE.length + HASH_LENGTH;
    const packed = this.part(term, NOTES);
    return hasPlacesApart ? unpackCommonList(packed, count, () => this.part(term, PLACES)) : unpackList(packed, count);
  }
}
