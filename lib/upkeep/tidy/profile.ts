import { compareText } from '../../base/fold.ts';
import { tokenize } from '../../engine/text/analyze.ts';
import type { Survey } from '../../recall/compare/survey.ts';
import { readUses } from '../../recall/usage/log.ts';
import type { IndexedNote } from '../../store/index/note-index.ts';
import { edgesOf } from '../../store/links/link-graph.ts';
import { isVaultLink } from '../../store/links/resolver.ts';

export interface Counted {
  name: string;
  count: number;
}

export interface Profile {
  topics: Counted[];
  /** Tags that a single note has, and notes that are linked to but were never written. */
  thin: { tags: string[]; unwritten: Counted[] };
  /** What was asked on this machine and found nothing. */
  unanswered: Counted[];
}

const SHOWN = 15;

function commonest(names: string[]): Counted[] {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return [...counts]
    .map(([name, count]) => ({ name, count }))
    .sort((a, b) => b.count - a.count || compareText(a.name, b.name));
}

/** Tags and the words of titles, by how many notes have each. Calls that share `spellings` name a stem alike. */
export function topicsOf(
  notes: Pick<IndexedNote, 'title' | 'tags'>[],
  spellings: Map<string, string> = new Map(),
): Counted[] {
  const wordsOf = (title: string): string[] =>
    tokenize(title)
      .filter(({ role, stop, term }) => role === 'word' && !stop && !/^\d|^[a-z]{1,2}$/.test(term))
      .map(({ term, start, end }) => {
        const spelling = spellings.get(term) ?? title.slice(start, end).toLowerCase();
        spellings.set(term, spelling);
        return spelling;
      });
  return commonest(
    notes.flatMap(({ title, tags }) => [
      ...new Set([...tags.map((tag) => `#${tag.toLowerCase()}`), ...wordsOf(title)]),
    ]),
  );
}

export function profileOf({ store, view, notes, knowledge }: Survey): Profile {
  const topics = topicsOf(knowledge);
  const inUse = new Set(notes.map(({ path }) => path));
  const missing = edgesOf(view).filter(
    ({ from, to, target }) => !to && inUse.has(from) && !target.startsWith('/') && isVaultLink([target, 'wiki']),
  );
  return {
    topics: topics.filter(({ count }) => count > 1).slice(0, SHOWN),
    thin: {
      tags: topics
        .filter(({ name, count }) => count === 1 && name.startsWith('#'))
        .slice(0, SHOWN)
        .map(({ name }) => name),
      unwritten: commonest(missing.map(({ target }) => target)).slice(0, SHOWN),
    },
    unanswered: commonest(
      readUses(store)
        .filter((use) => use.notes.length === 0)
        .map(({ words }) => words.slice(0, 8).join(' ').toLowerCase()),
    ).slice(0, SHOWN),
  };
}
