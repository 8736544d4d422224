import * as z from 'zod/mini';
import { GRAPH_VIEWS } from '../../../lib/recall/graph/graph.ts';
import { listed } from '../../../lib/recall/search/listing.ts';
import { VERDICTS } from '../../../lib/recall/usage/feedback.ts';
import { similarTitles } from '../../../lib/store/index/similar-titles.ts';
import { FILTERS, flag, PAGE, paged, type Route, route, text, texts, whole } from '../route.ts';

const query = z.string();
const document = z.union([z.string(), z.object({ id: text, title: text, text: z.string() })]);
const searchFields = {
  q: query,
  ...FILTERS,
  limit: whole(100),
  offset: whole(1000),
  mode: z.optional(z.enum(['auto', 'keyword'])),
  explain: flag,
  diverse: flag,
  boost: texts,
  suppress: texts,
};
const contextFields = {
  query,
  ...FILTERS,
  project: z.optional(z.union([z.string(), z.array(z.string())])),
  budget: whole(100_000),
  depth: z.optional(z.enum(['facts', 'summary', 'full', 'auto'])),
  frame: z.optional(z.enum(['augment', 'constrain', 'knowledge'])),
  prefix: flag,
  as: z.optional(z.enum(['anthropic', 'openai'])),
};

export const FINDING_ROUTES: Route[] = [
  route(
    'GET /search',
    'viewer',
    'Search',
    searchFields,
    async ({ vault }, { q, limit = 10, offset = 0, ...options }) => {
      const { hits, nearest, suggestion } = await vault.search(q, { ...options, limit: offset + limit + 1 });
      // One more hit tells whether a page follows. The total is not known.
      return { ...paged('hits', hits, { limit, offset }), nearest, suggestion, total: undefined };
    },
  ),
  route(
    'GET /titles',
    'viewer',
    'Find notes by title, typos forgiven',
    { q: query, ...PAGE },
    async ({ store }, { q, limit = 10, offset }) => {
      const view = await store.current();
      const notes = similarTitles(view.index, q).filter(view.canSee);
      return paged(
        'notes',
        notes.map(({ number }) => listed(view.note(number))),
        { limit, offset },
      );
    },
  ),
  route('POST /context', 'viewer', 'Build a context pack', contextFields, ({ vault }, input) =>
    vault.context(input.query, input),
  ),
  route(
    'GET /graph',
    'viewer',
    'Neighbours, paths, entities, facts, hubs, orphans or all',
    { view: z.optional(z.enum(GRAPH_VIEWS)), note: text, to: text, depth: whole(10), limit: whole(1e6) },
    ({ vault }, input) => vault.graph(input),
  ),
  route(
    'POST /rerank',
    'viewer',
    'Order your own documents',
    {
      query,
      documents: z.array(document).check(z.maxLength(1000)),
      limit: whole(1000),
      diverse: flag,
      namespace: text,
    },
    ({ vault }, input) => vault.rerank(input.query, input.documents, input),
  ),
  route(
    'POST /feedback',
    'contributor',
    'Say how a note, a pack, or with a namespace your own document, served',
    { target: z.string(), verdict: z.enum(VERDICTS), query: text, remark: text, namespace: text },
    ({ vault }, input) => vault.feedback(input.target, input.verdict, input),
  ),
];
