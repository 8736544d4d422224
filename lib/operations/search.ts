import type { NoteIndex } from '../index/note-index.ts';
import { parseQuery, type Query, type QueryTerm } from '../rank/query.ts';
import { type Ranked, termWorths } from '../rank/score.ts';
import { type FindOptions, find } from '../search/find.ts';
import { type ListedNote, listed } from '../search/listing.ts';
import { type NoteReader, passageText } from '../search/passage-text.ts';
import { checkedCount } from '../text/numbers.ts';
import { type Snippet, snippetMaker } from '../text/snippet.ts';
import type { Store } from '../vault/store.ts';

export interface SearchOptions extends FindOptions {
  /** Default: 10. */
  limit?: number;
  /** Adds `explain` to each hit. */
  explain?: boolean;
  /** Search the vault as it stood in this git revision, or on this date. */
  at?: string;
}

export interface Hit extends ListedNote {
  score: number;
  snippet: string;
  /** Start and end offsets, in `snippet`, of the words that matched. */
  highlights: [number, number][];
  /** The heading above the best passage. */
  heading: string;
  line: number;
  /** Each signal's share of the score. They add up to it. */
  explain?: Record<string, number>;
}

export interface SearchResult {
  hits: Hit[];
  /** The query respelt, when one of its words is in no note. */
  suggestion?: string;
}

export async function search(store: Store, question: string, options: SearchOptions = {}): Promise<SearchResult> {
  const { explain, at } = options;
  if (at !== undefined) {
    const { inRevision } = await import('../vault/past-store.ts');
    return inRevision(store, at, (past) => search(past, question, { ...options, at: undefined }));
  }
  const limit = checkedCount('limit', options.limit ?? 10);
  const query = parseQuery(question);
  const { view, ranked, clauses, accept } = await find(store, query, limit, options);
  const { index } = view;
  const read: NoteReader = (path) => store.read(path);
  const snippetOf = snippetMaker(termWorths(clauses));
  const hits = ranked.map((entry) => hitOf(entry, index, read, snippetOf, explain));
  const unknown = unknownWords(query, index);
  if (unknown.length === 0) return { hits };
  const { suggestSpelling } = await import('../search/spelling.ts');
  return { hits, suggestion: suggestSpelling(question, unknown, index, read, accept) };
}

function hitOf(
  { note, passage, score, signals }: Ranked,
  index: NoteIndex,
  read: NoteReader,
  snippetOf: (passage: string) => Snippet,
  explain?: boolean,
): Hit {
  const { text, heading, line } = passageText(index, read, note, passage);
  const { snippet, highlights, lineOffset } = snippetOf(text);
  return {
    ...listed(index.note(note)),
    score,
    snippet,
    highlights,
    heading,
    line: line + lineOffset,
    explain: explain ? signals : undefined,
  };
}

function unknownWords({ terms }: Query, index: NoteIndex): QueryTerm[] {
  const words = terms.filter(({ term, position }) => position !== undefined && term.length >= 3 && !/\d/.test(term));
  return words.filter(({ term }) => !index.corpus.postings(term)).slice(0, 3);
}
