import type { Corpus, Postings } from '../rank/corpus.ts';
import type { Want } from '../rank/plan.ts';
import type { Query } from '../rank/query.ts';
import type { Manifest } from './format.ts';
import type { Loader } from './loader.ts';

/** What to hand to `rank`. */
export interface Prepared {
  query: Query;
  plan: Want[];
}

/** A published index as the scorer sees it during one request. It has only what `prepare` has loaded. */
export abstract class PublishedCorpus implements Corpus {
  noteCount: number;
  readonly capacity: number;
  countElsewhere?: Corpus['countElsewhere'];
  protected readonly manifest: Manifest;
  protected readonly loader: Loader;
  private readonly decoded = new Map<string, Postings>();

  constructor(manifest: Manifest, loader: Loader) {
    this.noteCount = this.capacity = manifest.notes;
    this.manifest = manifest;
    this.loader = loader;
  }

  /** Loads all that the scorer will ask for with this query. `accept` is the request's filter. */
  abstract prepare(query: Query, accept?: (note: number) => boolean): Promise<Prepared>;
  abstract count(term: string): number | undefined;
  abstract termsStartingWith(prefix: string): string[];
  abstract wordsStartingWith(prefix: string): string[];
  abstract vocabulary(): string;
  protected abstract decode(term: string): Postings | undefined;

  /** Notes are numbered in the order of their paths. */
  compare(a: number, b: number): number {
    return a - b;
  }

  postings(term: string): Postings | undefined {
    const postings = this.decoded.get(term) ?? this.decode(term);
    if (postings) this.decoded.set(term, postings);
    return postings;
  }
}
