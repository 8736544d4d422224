import type { NoteIndex } from '../index/note-index.ts';
import { parseQuery, type Query, type QueryTerm } from '../rank/query.ts';
import { termWorths } from '../rank/score.ts';
import { withSynonyms } from '../rank/synonyms.ts';
import { type FindOptions, find, synonymsOf } from '../search/find.ts';
import { type Hit, hitOf } from '../search/hit.ts';
import { checkedCount } from '../text/numbers.ts';
import { snippetMaker } from '../text/snippet.ts';
import type { Store } from '../vault/store.ts';

export type { Hit };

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

export interface SearchResult {
  hits: Hit[];
  /** The query respelt, when one of its words is in no note. */
  suggestion?: string;
}

export async function search(store: Store, question: string, options: SearchOptions = {}): Promise<SearchResult> {
  if (options.at !== undefined) {
    const { inRevision } = await import('../vault/past-store.ts');
    return inRevision(store, options.at, (past) => search(past, question, { ...options, at: undefined }));
  }
  const limit = checkedCount('limit', options.limit ?? 10);
  const query = parseQuery(question);
  const shown = (hits: Hit[]): Hit[] => (options.explain ? hits : hits.map(({ explain: _, ...hit }) => hit));
  if (options.with?.length) {
    const { searchTogether } = await import('../search/federated.ts');
    return { hits: shown(await searchTogether(store, withSynonyms(query, await synonymsOf(store)), limit, options)) };
  }
  const { view, ranked, clauses, accept } = await find(store, query, limit, options);
  const snippetOf = snippetMaker(termWorths(clauses));
  const hits = shown(ranked.map((entry) => hitOf(store, view.index, entry, snippetOf)));
  const unknown = unknownWords(query, view.index).filter(
    ({ term }) => !clauses.some(({ synonymOf }) => synonymOf?.includes(term)),
  );
  if (unknown.length === 0) return { hits };
  const { suggestSpelling } = await import('../search/spelling.ts');
  return { hits, suggestion: suggestSpelling(question, unknown, view.index, (path) => store.read(path), accept) };
}

function unknownWords({ terms }: Query, index: NoteIndex): QueryTerm[] {
  const words = terms.filter(({ term, position }) => position !== undefined && term.length >= 3 && !/\d/.test(term));
  return words.filter(({ term }) => !index.corpus.postings(term)).slice(0, 3);
}
