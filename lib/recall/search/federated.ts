import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { withFlagsAsText } from '../../engine/rank/constraints.ts';
import type { Lexicon } from '../../engine/rank/corpus.ts';
import { basicFilter } from '../../engine/rank/filter.ts';
import { planOf } from '../../engine/rank/plan.ts';
import type { Query } from '../../engine/rank/query.ts';
import { parseQuery } from '../../engine/rank/query.ts';
import { rank, termWorths } from '../../engine/rank/score.ts';
import { withSynonyms } from '../../engine/rank/synonyms.ts';
import { MANIFEST_FILE, type PassageGroup } from '../../engine/shards/format.ts';
import { Loader } from '../../engine/shards/loader.ts';
import { Shards } from '../../engine/shards/shards.ts';
import { snippetMaker } from '../../engine/text/snippet.ts';
import { Store } from '../../store/store.ts';
import { readState } from '../../store/system/files.ts';
import { resolveUserPath } from '../../store/system/places.ts';
import { asOfOption } from '../time/as-of.ts';
import { noteFilter } from './filter.ts';
import { synonymsOf } from './find.ts';
import type { Hit } from './hit.ts';
import { hitOf } from './hit.ts';
import type { SearchOptions } from './options.ts';

/** What the other members add to a member's statistics. */
type Statistics = Pick<Lexicon, 'noteCount' | 'countElsewhere'>;

/** A vault or a built index that takes part in a search. */
interface Member {
  lexicon: Lexicon;
  hits(statistics: Statistics, limit: number): Promise<Hit[]>;
}

async function vaultMember(store: Store, asked: Query, options: SearchOptions): Promise<Member> {
  const asOf = await asOfOption(options.asOf);
  const view = await store.current();
  const accept = noteFilter(options, view, asOf);
  const own = view.index.corpus;
  return {
    lexicon: own,
    async hits({ noteCount, countElsewhere }, limit) {
      const query = withFlagsAsText(asked, own, accept);
      const plan = planOf(query, {
        noteCount,
        countElsewhere,
        count: (term) => own.count(term),
        termsStartingWith: (prefix) => own.termsStartingWith(prefix),
        wordsStartingWith: (prefix) => own.wordsStartingWith(prefix),
        vocabulary: () => own.vocabulary(),
      });
      const { ranked, clauses } = rank(query, own, { limit, accept, plan });
      const snippetOf = snippetMaker(termWorths(clauses));
      return ranked.map((entry) => hitOf(view, entry, snippetOf));
    },
  };
}

/** A built index has only the basic filters, and nothing of it passes any other. */
async function builtMember(shards: Shards, asked: Query, options: SearchOptions): Promise<Member> {
  const { type, tag, project, path, status, since, until, where, asOf } = options;
  const cardOf = (type ?? tag ?? project ?? path) ? await shards.cards(['path', 'type', 'tags', 'project']) : undefined;
  const matches = basicFilter(options);
  const accept = (note: number): boolean =>
    !(status ?? since ?? until ?? where ?? asOf) && (!cardOf || matches(cardOf(note)));
  const lexicon = shards.corpus();
  await lexicon.prepare(asked, accept);
  return {
    lexicon,
    async hits(statistics, limit) {
      const corpus = Object.assign(shards.corpus(), statistics);
      const { query, plan } = await corpus.prepare(asked, accept);
      const { ranked, clauses } = rank(query, corpus, { limit, accept, plan });
      const snippetOf = snippetMaker(termWorths(clauses), shards.analyzer);
      const groups = await shards.groupsWith(ranked);
      return ranked.map(({ passage, score, signals }, at) => {
        const { card, first, passages } = groups[at] as PassageGroup;
        const [heading = '', , text = ''] = passages[passage - first] ?? [];
        const { snippet, highlights } = snippetOf(text);
        const { date: _, ...fields } = card;
        return { ...fields, score, snippet, highlights, heading, line: 1, passage: passage + 1, explain: signals };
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

/** Gives a member the rarity that the query's words have in all of them together, which makes their scores comparable. */
function statisticsFor(member: Member, all: Member[], query: Query): Statistics {
  const others = all.filter((other) => other !== member);
  const inOthers = (term: string): number => others.reduce((sum, { lexicon }) => sum + (lexicon.count(term) ?? 0), 0);
  const counts = new Map(query.terms.map(({ term }) => [term, inOthers(term)]));
  return {
    noteCount: all.reduce((sum, { lexicon }) => sum + lexicon.noteCount, 0),
    countElsewhere: (term) => counts.get(term) ?? 0,
  };
}

/** Searches this vault and those in `options.with`, each written `PLACE` or `PLACE=WEIGHT`, with the shared scorer. */
export async function searchTogether(
  store: Store,
  question: string,
  limit: number,
  options: SearchOptions,
): Promise<Hit[]> {
  const synonyms = await synonymsOf(store);
  const query = withSynonyms(parseQuery(question), synonyms);
  const opened: Store[] = [];
  const memberAt = async (place: string): Promise<Member> => {
    const loader = loaderFor(place);
    const shards = loader && new Shards(await loader.manifest(), loader);
    if (shards) return builtMember(shards, shards.queryOf(question, synonyms), options);
    const { access, warn: onWarning, progress: onProgress } = store;
    const other = new Store(resolveUserPath(place), { watch: false, agent: access.agent, onWarning, onProgress });
    opened.push(other);
    return vaultMember(other, query, options);
  };
  try {
    const members: { member: Member; place?: string; weight: number }[] = [];
    for (const given of [options.with ?? []].flat()) {
      const [, place = given, weight = 1] = /^(.+)=(\d*\.?\d+)$/.exec(given) ?? [];
      members.push({ member: await memberAt(place), place, weight: Number(weight) });
    }
    // Last, since a write may change this vault's index while the others are opened.
    members.unshift({ member: await vaultMember(store, query, options), weight: 1 });
    const all = members.map(({ member }) => member);
    const lists = members.map(async ({ member, place, weight }) => {
      const hits = await member.hits(statisticsFor(member, all, query), limit);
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
