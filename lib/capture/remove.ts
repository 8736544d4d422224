import { SheafError } from '../base/errors.ts';
import { compareText } from '../base/fold.ts';
import { isAtOrBelow } from '../base/paths.ts';
import { counted } from '../base/strings.ts';
import { parseQuery } from '../engine/rank/query.ts';
import { rank } from '../engine/rank/score.ts';
import { isSymbol } from '../engine/text/analyze.ts';
import { type Filter, noteFilter } from '../recall/search/filter.ts';
import { type ListedNote, listed } from '../recall/search/listing.ts';
import { findNote } from '../store/find-note.ts';
import { edgesOf } from '../store/links/link-graph.ts';
import { property, textsOf } from '../store/note/properties.ts';
import type { Store } from '../store/store.ts';
import type { Plan, Written } from '../store/write/plan.ts';
import { write } from '../store/write/write.ts';

export interface RemoveResult extends Written {
  path: string;
}

export interface RemoveMatchingOptions extends Filter {
  /** Notes that have every one of these words. */
  query?: string;
  /** Notes whose `source` is this, or lies below it. */
  source?: string;
  /** Without it, nothing is removed and the result is a preview. */
  yes?: boolean;
}

export interface RemoveMatchingResult extends Partial<Written> {
  notes: ListedNote[];
  removed: boolean;
}

async function removal<Result>(store: Store, notes: ListedNote[], result: Result): Promise<Plan<Result>> {
  if (store.access.agent)
    throw new SheafError('forbidden', 'Only a person removes notes.', 'Retract or archive the note instead.');
  const paths = new Set(notes.map(({ path }) => path));
  const edges = edgesOf(await store.current()).filter(({ from, to = '' }) => paths.has(to) && !paths.has(from));
  const linking = new Set(edges.map(({ from }) => from)).size;
  return {
    subject: `Remove ${notes.length === 1 ? notes[0]?.title : counted(notes.length, 'note')}`,
    changes: [...paths].map((path) => ({ path, before: store.read(path) })),
    discards: true,
    warnings: linking > 0 ? [`That leaves broken links in ${counted(linking, 'note')}; sheaf doctor lists them.`] : [],
    result,
  };
}

export function remove(store: Store, name: string): Promise<RemoveResult> {
  return write(store, 'remove', undefined, async () => {
    const note = listed(await findNote(store, name));
    return removal(store, [note], { path: note.path });
  });
}

export async function removeMatching(store: Store, options: RemoveMatchingOptions): Promise<RemoveMatchingResult> {
  if (!options.query?.trim() && !options.source)
    throw new SheafError('usage', 'Nothing says what to remove.', 'Name a note, or give --query or --source.');
  if (!options.yes) return { notes: await matching(store, options), removed: false };
  return write(store, 'remove', undefined, async () => {
    const notes = await matching(store, options);
    return removal(store, notes, { notes, removed: true });
  });
}

async function matching(store: Store, { query, source, ...filter }: RemoveMatchingOptions): Promise<ListedNote[]> {
  const current = await store.reviewing().current();
  const { index } = current;
  const isFromSource = (number: number): boolean =>
    !source ||
    textsOf(property(current.properties(current.note(number)), 'source')).some((own) => isAtOrBelow(source, own));
  const passes = noteFilter({ ...filter, all: true }, current);
  const accept = (number: number): boolean => passes(number) && isFromSource(number);
  let numbers = index.catalog.notes().filter(accept);
  if (query?.trim()) {
    const parsed = parseQuery(query, { isExact: true });
    // Search forgives a missing word. A removal must not.
    const required = parsed.terms
      .filter(({ term, position }) => position !== undefined || isSymbol(term))
      .map(({ term }) => ({ words: [term], forms: [] }));
    numbers = rank({ ...parsed, phrases: [...parsed.phrases, ...required] }, index.corpus, {
      limit: Number.POSITIVE_INFINITY,
      accept,
    }).ranked.map(({ note }) => note);
  }
  return numbers.map((number) => listed(current.note(number))).sort((a, b) => compareText(a.path, b.path));
}
