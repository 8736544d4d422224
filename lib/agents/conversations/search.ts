import { existsSync } from 'node:fs';
import { checkedCount } from '../../base/numbers.ts';
import type { Hit } from '../../recall/search/hit.ts';
import { search as searchNotes } from '../../recall/search/search.ts';
import { folderOf } from '../../store/note/paths.ts';
import { Store } from '../../store/store.ts';
import { Archive, EXCERPTS, settleExcerpts } from './archive.ts';
import { keyOf, type SessionFilter, sessionNotes, sessionOf } from './lookup.ts';

/** A long conversation has many parts, which must not crowd out the others. */
const PARTS_PER_HIT = 10;

/** The best passage of each conversation: from its full text or its excerpts where this machine has them, else from its note. */
export async function search(store: Store, query: string, filter: SessionFilter = {}): Promise<{ hits: Hit[] }> {
  const limit = checkedCount('limit', filter.limit ?? 10);
  const view = await store.current();
  const notes = await sessionNotes(store, view, filter);
  // Settings that cannot be read do not stop a search.
  const hasExcerpts = await settleExcerpts(store).catch(() => false);
  const foldersOf = (key?: string): string[] => (key ? [key, ...(hasExcerpts ? [`${EXCERPTS}/${key}`] : [])] : []);
  const byFolder = new Map(
    notes.flatMap((note) => foldersOf(keyOf(store, view, note)).map((folder) => [folder, note] as const)),
  );
  const { textFolder } = new Archive(store.root);
  const hits = new Map<string, Hit>();
  if (notes.length > 0 && existsSync(textFolder)) {
    const texts = new Store(textFolder, { agent: false, watch: false, onProgress: store.progress });
    try {
      const path = [...byFolder.keys()];
      const found =
        path.length > 0
          ? (await searchNotes(texts, query, { path, mode: 'keyword', limit: limit * PARTS_PER_HIT })).hits
          : [];
      for (const hit of found) {
        const note = byFolder.get(folderOf(hit.path));
        if (note && !hits.has(note.path)) hits.set(note.path, { ...hit, ...sessionOf(note), line: 1 });
      }
    } finally {
      await texts.close();
    }
  }
  const paths = new Set(notes.map(({ path }) => path));
  for (const hit of (await searchNotes(store, query, { ...filter, type: 'session', limit })).hits)
    if (paths.has(hit.path) && !hits.has(hit.path)) hits.set(hit.path, hit);
  return { hits: [...hits.values()].slice(0, limit) };
}
