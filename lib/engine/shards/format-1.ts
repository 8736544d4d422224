import { lastAtOrBefore, range } from '../../base/lists.ts';
import type { Postings } from '../rank/corpus.ts';
import { postingsOf } from '../rank/corpus.ts';
import { unpackNumbers, unpackPlaces } from '../rank/packing.ts';
import { planOf } from '../rank/plan.ts';
import { operatorTerms, type Query } from '../rank/query.ts';
import { stemsWithin } from '../text/stem.ts';
import { hashAt, shardFile } from './format.ts';
import { sizeOf } from './loader.ts';
import { type Prepared, PublishedCorpus } from './published-corpus.ts';

/** Sorted terms, each with the number, weight and length of places for every note, then those places. */
interface TermShard {
  terms: string[];
  notes: string[];
  places: string[];
}

/** The terms of an index of format 1, where every list lies whole beside its term. */
export class FirstFormatCorpus extends PublishedCorpus {
  readonly isPlain = true;
  private readonly shards: TermShard[] = [];

  async prepare(query: Query): Promise<Prepared> {
    const { firsts, hashes } = this.manifest.terms;
    const shardOf = (term: string): number => lastAtOrBefore(firsts.length, (at) => (firsts[at] as string) <= term);
    const prefixes = [...query.prefixes, ...query.excludedPrefixes];
    const terms = [...query.terms.map(({ term }) => term), ...operatorTerms(query), ...prefixes.flatMap(stemsWithin)];
    const needed = new Set([
      ...terms.map(shardOf),
      ...prefixes.flatMap((prefix) => range(shardOf(prefix), shardOf(`${prefix}\uffff`))),
    ]);
    const load = (at: number): Promise<TermShard> =>
      this.loader.shard<TermShard>(
        shardFile('terms', hashAt(hashes, at)),
        ({ terms, notes, places }) =>
          terms[0] === firsts[at] &&
          notes.length === terms.length &&
          places.length === terms.length &&
          sizeOf(terms) + sizeOf(notes) + sizeOf(places),
      );
    this.shards.push(...(await Promise.all([...needed].filter((at) => at < firsts.length).map(load))));
    return { query, plan: planOf(query, this) };
  }

  count(term: string): number | undefined {
    return this.postings(term)?.noteCount;
  }

  termsStartingWith(prefix: string): string[] {
    return [...new Set(this.shards)].flatMap((shard) => shard.terms.filter((term) => term.startsWith(prefix)));
  }

  wordsStartingWith(): string[] {
    return [];
  }

  vocabulary(): string {
    return '';
  }

  protected decode(term: string): Postings | undefined {
    const shard = this.shards.find(({ terms }) => terms.includes(term));
    if (!shard) return undefined;
    const at = shard.terms.indexOf(term);
    const numbers = unpackNumbers(shard.notes[at] as string);
    const notes: number[] = [];
    const weights: number[] = [];
    const offsets = [0];
    for (let index = 0; 3 * index < numbers.length; index++) {
      notes.push((notes[index - 1] ?? 0) + (numbers[3 * index] as number));
      weights.push(numbers[3 * index + 1] as number);
      offsets.push((offsets[index] as number) + (numbers[3 * index + 2] as number));
    }
    const places = (index: number): number[] =>
      unpackPlaces((shard.places[at] as string).slice(offsets[index], offsets[index + 1]));
    return postingsOf({ notes, weights, noteCount: notes.length }, places);
  }
}
