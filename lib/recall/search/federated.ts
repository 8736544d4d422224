import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Corpus } from '../../engine/rank/corpus.ts';
import { basicFilter } from '../../engine/rank/filter.ts';
import type { Query } from '../../engine/rank/query.ts';
import { type Ranked, rank, termWorths } from '../../engine/rank/score.ts';
import { MANIFEST_FILE, type PassageGroup } from '../../engine/shards/format.ts';
import { Loader } from '../../engine/shards/loader.ts';
import { Shards } from '../../engine/shards/shards.ts';
import { type Snippet, snippetMaker } from '../../engine/text/snippet.ts';
import { Store } from '../../store/store.ts';
import { readState } from '../../store/system/files.ts';
import { resolveUserPath } from '../../store/system/places.ts';
import { asOfOption } from '../time/as-of.ts';
import { noteFilter } from './filter.ts';
import type { Hit } from './hit.ts';
import { hitOf } from './hit.ts';
import type { SearchOptions } from './options.ts';

/** A vault or a built index that takes part in a search. */
interface Member {
  corpus: Corpus;
  accept(note: number): boolean;
  hits(ranked: Ranked[], snippetOf: (passage: string) => Snippet): Promise<Hit[]>;
}

async function vaultMember(store: Store, options: SearchOptions): Promise<Member> {
  const view = await store.current();
  return {
    corpus: view.index.corpus,
    accept: noteFilter(options, view, await asOfOption(options.asOf)),
    hits: async (ranked, snippetOf) => ranked.map((entry) => hitOf(view, entry, snippetOf)),
  };
}

/** A built index has only the basic filters, and nothing of it passes any other. */
async function builtMember(loader: Loader, query: Query, options: SearchOptions): Promise<Member> {
  const shards = new Shards(await loader.manifest(), loader);
  const { type, tag, project, path, status, since, until, where, asOf } = options;
  const cardOf = (type ?? tag ?? project ?? path) ? await shards.cards(['path', 'type', 'tags', 'project']) : undefined;
  const matches = basicFilter(options);
  return {
    corpus: await shards.corpusFor(query),
    accept: (note) => !(status ?? since ?? until ?? where ?? asOf) && (!cardOf || matches(cardOf(note))),
    async hits(ranked, snippetOf) {
      const groups = await shards.groupsWith(ranked);
      return ranked.map(({ passage, score, signals }, at) => {
        const { card, first, passages } = groups[at] as PassageGroup;
        const [heading = '', , text = ''] = passages[passage - first] ?? [];
        const { snippet, highlights } = snippetOf(text);
        const { date: _, ...fields } = card;
        return { ...fields, score, snippet, highlights, heading, line: 1, explain: signals };
      });
    },
  };
}

function loaderFor(place: string): Loader | undefined {
  const CACHE_BYTES = 50_000_000;
  if (/^https?:\/\//.test(place)) return new Loader(place, CACHE_BYTES);
  const folder = resolveUserPath(place);
  const single = readState<{ shards?: object }>(folder.endsWith('.json') ? folder : join(folder, 'index.json'));
  if (single?.shards) return new Loader(single, CACHE_BYTES);
  const isBuilt = existsSync(join(folder, MANIFEST_FILE)) && existsSync(join(folder, 'columns'));
  return isBuilt
    ? new Loader(async (name) => JSON.parse(readFileSync(join(folder, name), 'utf8')), CACHE_BYTES)
    : undefined;
}

/** Gives every member the rarity that words have in all of them together, which is what makes their scores comparable. */
function withSharedStatistics(own: Corpus, all: Corpus[]): Corpus {
  return {
    noteCount: all.reduce((sum, { noteCount }) => sum + noteCount, 0),
    capacity: own.capacity,
    compare: (a, b) => own.compare(a, b),
    termsStartingWith: (prefix) => own.termsStartingWith(prefix),
    postings(term) {
      const postings = own.postings(term);
      return (
        postings && {
          ...postings,
          noteCount: all.reduce((sum, corpus) => sum + (corpus.postings(term)?.noteCount ?? 0), 0),
        }
      );
    },
  };
}

/** Searches this vault and those in `options.with`, each written `PLACE` or `PLACE=WEIGHT`, with the shared scorer. */
export async function searchTogether(
  store: Store,
  query: Query,
  limit: number,
  options: SearchOptions,
): Promise<Hit[]> {
  const opened: Store[] = [];
  try {
    const members: { member: Member; place?: string; weight: number }[] = [
      { member: await vaultMember(store, options), weight: 1 },
    ];
    for (const given of [options.with ?? []].flat()) {
      const [, place = given, weight = 1] = /^(.+)=(\d*\.?\d+)$/.exec(given) ?? [];
      const loader = loaderFor(place);
      if (!loader)
        opened.push(
          new Store(resolveUserPath(place), {
            watch: false,
            agent: store.access.agent,
            onWarning: store.warn,
            onProgress: store.progress,
          }),
        );
      const member = await (loader
        ? builtMember(loader, query, options)
        : vaultMember(opened.at(-1) as Store, options));
      members.push({ member, place, weight: Number(weight) });
    }
    const corpora = members.map(({ member }) => member.corpus);
    const lists = members.map(async ({ member, place, weight }) => {
      const { ranked, clauses } = rank(query, withSharedStatistics(member.corpus, corpora), {
        limit,
        accept: member.accept,
      });
      const hits = await member.hits(ranked, snippetMaker(termWorths(clauses)));
      return hits.map((hit) => ({
        ...hit,
        vault: place,
        score: hit.score * weight,
        explain: { ...hit.explain, weight: hit.score * (weight - 1) },
      }));
    });
    return (await Promise.all(lists))
      .flat()
      .sort((a, b) => b.score - a.score)
      .slice(0, limit);
  } finally {
    await Promise.all(opened.map((other) => other.close()));
  }
}
