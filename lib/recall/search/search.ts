import { checkedCount } from '../../base/numbers.ts';
import { parseQuery, type Query, type QueryTerm } from '../../engine/rank/query.ts';
import { termWorths } from '../../engine/rank/score.ts';
import { withSynonyms } from '../../engine/rank/synonyms.ts';
import { snippetMaker } from '../../engine/text/snippet.ts';
import type { NoteIndex } from '../../store/index/note-index.ts';
import type { Store } from '../../store/store.ts';
import { find, synonymsOf } from './find.ts';
import { type Hit, hitOf } from './hit.ts';
import type { SearchOptions } from './options.ts';

export interface SearchResult {
  hits: Hit[];
  /** The query respelt, when one of its words is in no note. */
  suggestion?: string;
}

export async function search(store: Store, question: string, options: SearchOptions = {}): Promise<SearchResult> {
  if (options.at !== undefined) {
    const { inRevision } = await import('../../store/history/past-store.ts');
    return inRevision(store, options.at, (past) => search(past, question, { ...options, at: undefined }));
  }
  const limit = checkedCount('limit', options.limit ?? 10);
  const query = parseQuery(question);
  const shown = (hits: Hit[]): Hit[] => (options.explain ? hits : hits.map(({ explain: _, ...hit }) => hit));
  if (options.with?.length) {
    const { searchTogether } = await import('./federated.ts');
    return { hits: shown(await searchTogether(store, withSynonyms(query, await synonymsOf(store)), limit, options)) };
  }
  const { view, ranked, clauses, accept, subject } = await find(store, query, limit, options);
  const snippetOf = snippetMaker(termWorths(clauses));
  const hits = shown(ranked.map((entry) => hitOf(view, entry, snippetOf)));
  const unknown = unknownWords(subject, view.index).filter(
    ({ term }) => !clauses.some(({ synonymOf }) => synonymOf?.includes(term)),
  );
  if (unknown.length === 0) return { hits };
  const { suggestSpelling } = await import('./spelling.ts');
  return { hits, suggestion: suggestSpelling(question, unknown, view, accept) };
}

function unknownWords({ terms }: Query, index: NoteIndex): QueryTerm[] {
  const words = terms.filter(({ term, position }) => position !== undefined && term.length >= 3 && !/\d/.test(term));
  return words.filter(({ term }) => !index.corpus.postings(term)).slice(0, 3);
}
