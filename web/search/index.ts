import { SheafError } from '../../lib/base/errors.ts';
import { nameKey } from '../../lib/base/fold.ts';
import { listOf } from '../../lib/base/lists.ts';
import { checkedCount } from '../../lib/base/numbers.ts';
import { type BasicFilter, basicFilter, type Filterable } from '../../lib/engine/rank/filter.ts';
import { parseQuery } from '../../lib/engine/rank/query.ts';
import { byScore, CLOSE_READING_DEPTH, type Ranked, rank, termWorths } from '../../lib/engine/rank/score.ts';
import { withSynonyms } from '../../lib/engine/rank/synonyms.ts';
import type { NoteCard, PassageGroup } from '../../lib/engine/shards/format.ts';
import { type IndexSource, Loader } from '../../lib/engine/shards/loader.ts';
import { Shards } from '../../lib/engine/shards/shards.ts';
import { snippetMaker } from '../../lib/engine/text/snippet.ts';
import { packContext, type WebContext, type WebSource } from './context.ts';
import type { WebHit, WebNote, WebSearchOptions } from './types.ts';

export type { IndexSource, NoteCard, WebContext, WebHit, WebNote, WebSearchOptions, WebSource };
export { SheafError };

/** An index that `sheaf build` wrote. Its methods fail with a `SheafError` when a file is missing or damaged. */
export interface WebIndex {
  search(question: string, options?: WebSearchOptions): Promise<{ hits: WebHit[] }>;
  /** The best passages as one block with numbered sources, within `budget` tokens (default: 1,500). */
  context(question: string, options?: WebSearchOptions & { budget?: number }): Promise<WebContext>;
  /** A note by its path, id or title. */
  get(note: string): Promise<WebNote | undefined>;
  /** In the order of their paths. */
  list(options?: BasicFilter & { limit?: number; offset?: number }): Promise<{ notes: NoteCard[]; total: number }>;
}

const DAY = 86_400_000;

/** Loads the manifest. Shards are loaded as queries need them, into a cache of about `cacheBytes` (default: 16 MB). */
export async function openIndex(source: IndexSource, { cacheBytes = 16_000_000 } = {}): Promise<WebIndex> {
  const loader = new Loader(source, cacheBytes);
  const shards = new Shards(await loader.manifest(), loader);
  const allNotes = (): number[] => Array.from({ length: shards.manifest.notes }, (_, note) => note);
  return {
    search: (question, options) => search(shards, question, options),

    async context(question, { budget = 1500, limit = 6, ...options } = {}) {
      return packContext((await search(shards, question, { ...options, limit })).hits, checkedCount('budget', budget));
    },

    async get(name) {
      for (const key of ['path', 'id', 'title'] as const) {
        const cardOf = await shards.cards([key]);
        const names = [nameKey(name), ...(key === 'path' ? [nameKey(`${name}.md`)] : [])];
        const note = allNotes().find(
          (candidate) => name !== '' && names.includes(nameKey(cardOf(candidate)[key] ?? '')),
        );
        if (note === undefined) continue;
        const groups = await shards.allGroupsOf(note);
        const text = groups.flatMap(({ passages }) => passages.map(([, , part]) => part)).join('');
        return { ...(groups[0] as PassageGroup).card, text };
      }
      return undefined;
    },

    async list({ limit = Number.POSITIVE_INFINITY, offset = 0, ...filter } = {}) {
      const cardOf = await shards.cards(['path', 'title', 'type', 'tags', 'url', 'id', 'project', 'date']);
      const notes = allNotes().map(cardOf).filter(basicFilter(filter));
      return { notes: notes.slice(offset, offset + checkedCount('limit', limit)), total: notes.length };
    },
  };
}

async function search(shards: Shards, question: string, options: WebSearchOptions = {}): Promise<{ hits: WebHit[] }> {
  const { recency } = options;
  const limit = checkedCount('limit', options.limit ?? 10);
  const query = withSynonyms(parseQuery(question), shards.manifest.synonyms);
  const [corpus, accept, dated] = await Promise.all([
    shards.corpusFor(query),
    filterOf(shards, options),
    recency && shards.cards(['date']),
  ]);
  const { ranked, clauses } = rank(query, corpus, { limit: Math.max(limit, CLOSE_READING_DEPTH), accept });
  const halfLife = (recency === true ? 90 : Number(recency)) * DAY;
  const best = (
    dated
      ? byScore(
          ranked.map((entry) => lifted(entry, dated(entry.note).date, halfLife)),
          corpus,
        )
      : ranked
  ).slice(0, limit);
  const groups = await shards.groupsWith(best);
  const snippetOf = snippetMaker(termWorths(clauses));
  const hits = best.map(({ passage, score }, at): WebHit => {
    const { card, first, passages } = groups[at] as PassageGroup;
    const [heading, anchor, text] = passages[passage - first] ?? ['', '', ''];
    const { snippet, highlights } = snippetOf(text);
    const url = anchor && !card.url.includes('#') ? `${card.url}#${encodeURIComponent(anchor)}` : card.url;
    return { ...card, url, score, heading, text: text.trim(), snippet, highlights };
  });
  return { hits };
}

async function filterOf(shards: Shards, filter: BasicFilter): Promise<((note: number) => boolean) | undefined> {
  const wanted = { path: filter.path, type: filter.type, tags: filter.tag, project: filter.project };
  const keys = (Object.keys(wanted) as (keyof Filterable)[]).filter((key) => listOf(wanted[key]).length > 0);
  if (keys.length === 0) return undefined;
  const cardOf = await shards.cards(keys);
  const matches = basicFilter(filter);
  return (note) => matches(cardOf(note));
}

function lifted(entry: Ranked, date: string | undefined, halfLife: number): Ranked {
  const freshness = date ? 0.5 ** (Math.max(0, Date.now() - Date.parse(date)) / halfLife) : 0;
  return { ...entry, score: entry.score * (1 + freshness / 2) };
}
