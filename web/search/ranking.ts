import { listOf } from '../../lib/base/lists.ts';
import { checkedCount } from '../../lib/base/numbers.ts';
import { type BasicFilter, basicFilter, type Filterable } from '../../lib/engine/rank/filter.ts';
import { byScore, LEADERS, type Ranked, type Ranking, rank } from '../../lib/engine/rank/score.ts';
import type { Shards } from '../../lib/engine/shards/shards.ts';
import type { WebSearchOptions } from './types.ts';

const DAY = 86_400_000;

/** The best notes for a question. No text is loaded yet. */
export async function rankNotes(
  shards: Shards,
  question: string,
  most: number,
  options: WebSearchOptions,
): Promise<Ranking> {
  const { recency } = options;
  const limit = checkedCount('limit', most);
  const corpus = shards.corpus();
  const [accept, dated] = await Promise.all([filterOf(shards, options), recency && shards.cards(['date'])]);
  const { query, plan } = await corpus.prepare(shards.queryOf(question), accept);
  const { ranked, clauses } = rank(query, corpus, { limit: dated ? Math.max(limit, LEADERS) : limit, accept, plan });
  if (!dated) return { ranked, clauses };
  const halfLife = (recency === true ? 90 : Number(recency)) * DAY;
  const fresher = ranked.map((entry) => lifted(entry, dated(entry.note).date, halfLife));
  return { ranked: byScore(fresher, corpus).slice(0, limit), clauses };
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
