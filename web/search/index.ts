import { SheafError } from '../../lib/base/errors.ts';
import { nameKey } from '../../lib/base/fold.ts';
import { checkedCount } from '../../lib/base/numbers.ts';
import { type BasicFilter, basicFilter } from '../../lib/engine/rank/filter.ts';
import type { NoteCard, PassageGroup } from '../../lib/engine/shards/format.ts';
import { type IndexSource, Loader } from '../../lib/engine/shards/loader.ts';
import { Shards } from '../../lib/engine/shards/shards.ts';
import { context, search } from './answers.ts';
import type { WebContext, WebSource } from './context.ts';
import type { WebContextOptions, WebHit, WebNote, WebSearchOptions, WebSearchResult } from './types.ts';

export type { IndexSource, NoteCard, WebContext, WebHit, WebNote, WebSearchOptions, WebSource };
export { SheafError };

/** An index that `sheaf build` wrote. Its methods fail with a `SheafError` when a file is missing or damaged. */
export interface WebIndex {
  search(question: string, options?: WebSearchOptions): Promise<WebSearchResult>;
  /** The best passages as one block with numbered sources, within `budget` tokens (default: 1,500). */
  context(question: string, options?: WebContextOptions): Promise<WebContext>;
  /** A note by its path, id or title. */
  get(note: string): Promise<WebNote | undefined>;
  /** In the order of their paths. */
  list(options?: BasicFilter & { limit?: number; offset?: number }): Promise<{ notes: NoteCard[]; total: number }>;
}

/** Loads the manifest. Shards are loaded as queries need them, into a cache of about `cacheBytes` (default: 16 MB). */
export async function openIndex(source: IndexSource, { cacheBytes = 16_000_000 } = {}): Promise<WebIndex> {
  const loader = new Loader(source, cacheBytes);
  const shards = new Shards(await loader.manifest(), loader);
  const allNotes = (): number[] => Array.from({ length: shards.manifest.notes }, (_, note) => note);
  return {
    search: (question, options) => search(shards, question, options),
    context: (question, options) => context(shards, question, options),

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
