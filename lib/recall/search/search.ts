import { checkedCount } from '../../base/numbers.ts';
import { type Nearest, nearestIn } from '../../engine/rank/nearest.ts';
import { parseQuery } from '../../engine/rank/query.ts';
import { type Ranked, termWorths } from '../../engine/rank/score.ts';
import { withoutEntities } from '../../engine/text/letters.ts';
import { snippetMaker } from '../../engine/text/snippet.ts';
import type { View } from '../../store/gate/view.ts';
import { searchedProperties } from '../../store/index/searched-properties.ts';
import type { Store } from '../../store/store.ts';
import { find } from './find.ts';
import { type Hit, hitOf } from './hit.ts';
import type { SearchOptions } from './options.ts';

export interface SearchResult {
  hits: Hit[];
  /** The question's words that no note has, and those that were searched in their place. */
  nearest?: Nearest[];
  /** The question with those words. */
  suggestion?: string;
}

const MOST_NOTES_READ = 10;

export async function search(store: Store, question: string, options: SearchOptions = {}): Promise<SearchResult> {
  if (options.at !== undefined) {
    const { inRevision } = await import('../../store/history/past-store.ts');
    return inRevision(store, options.at, (past) => search(past, question, { ...options, at: undefined }));
  }
  const limit = checkedCount('limit', options.limit ?? 10);
  const shown = (hits: Hit[]): Hit[] => (options.explain ? hits : hits.map(({ explain: _, ...hit }) => hit));
  if (options.with?.length) {
    const { searchTogether } = await import('./federated.ts');
    return { hits: shown(await searchTogether(store, question, limit, options)) };
  }
  const { view, ranked, clauses } = await find(store, parseQuery(question), limit, options);
  const snippetOf = snippetMaker(termWorths(clauses));
  const hits = shown(ranked.map((entry) => hitOf(view, entry, snippetOf)));
  const nearest = nearestIn(() => ranked.slice(0, MOST_NOTES_READ).flatMap((entry) => textsOf(view, entry)), clauses);
  if (nearest.length === 0) return { hits };
  const suggestion = nearest.reduce((text, { typed, searched }) => text.replace(typed, () => searched), question);
  return { hits, nearest, suggestion };
}

function textsOf(view: View, { note: number, passage }: Ranked): string[] {
  const note = view.note(number);
  const properties = searchedProperties(view.properties(note)).flatMap(([, values]) => values);
  const text = withoutEntities(view.passage(note, passage).text);
  return [note.title, text, ...note.aliases, ...note.tags, ...properties, note.path];
}
