import { compareText } from '../../base/fold.ts';
import { dayOf } from '../../store/note/dates.ts';
import { isCurrent } from '../../store/note/status.ts';
import type { Store } from '../../store/store.ts';
import { dateOf } from '../search/filter.ts';
import { type ListedNote, listed } from '../search/listing.ts';
import { creditOf, judgementsByNote } from './judgements.ts';
import { countUses, keyOf, readUses } from './log.ts';

export interface Overview {
  /** Notes written in each month that has any, oldest first. */
  months: { month: string; notes: number }[];
  /** By feedback from all machines, then by how often this machine's packs had them. */
  helpful: (ListedNote & { credit: number; uses: number })[];
  /** The oldest notes that no recent pack here had, and that no feedback names. */
  unused: ListedNote[];
  unusedCount: number;
}

const SHOWN = 10;

/** How often each note was in a pack, and the sum of its feedback, by `keyOf`. */
export function usageOf(store: Store): { uses: Map<string, number>; credits: Map<string, number> } {
  const uses = countUses(readUses(store));
  const credits = new Map([...judgementsByNote(store)].map(([key, judgements]) => [key, creditOf(judgements)]));
  return { uses, credits };
}

export async function overview(store: Store): Promise<Overview> {
  const view = await store.current();
  const { uses, credits } = usageOf(store);
  const notes = view.notes().filter((note) => isCurrent(note) && note.type !== 'template');
  notes.sort((a, b) => dateOf(a, view) - dateOf(b, view) || compareText(a.path, b.path));
  const months = new Map<string, number>();
  for (const month of notes.map((note) => dayOf(dateOf(note, view)).slice(0, 7)))
    months.set(month, (months.get(month) ?? 0) + 1);
  const rated = notes.map((note) => ({
    note,
    credit: credits.get(keyOf(note)) ?? 0,
    uses: uses.get(keyOf(note)) ?? 0,
  }));
  const helpful = rated
    .filter((one) => one.credit > 0 || (one.credit === 0 && one.uses > 0))
    .sort((a, b) => b.credit - a.credit || b.uses - a.uses);
  const unused = rated.filter(({ note }) => !uses.has(keyOf(note)) && !credits.has(keyOf(note)));
  return {
    months: [...months].map(([month, count]) => ({ month, notes: count })),
    helpful: helpful.slice(0, SHOWN).map(({ note, ...figures }) => ({ ...listed(note), ...figures })),
    unused: unused.slice(0, SHOWN).map(({ note }) => listed(note)),
    unusedCount: unused.length,
  };
}
