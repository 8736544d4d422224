import { compareText } from '../../base/fold.ts';
import type { Postings } from '../../engine/rank/corpus.ts';
import { BEFORE_BLOCK, BETWEEN_SLOTS, unpackCommonList, unpackList } from '../../engine/rank/packing.ts';
import { isCommon } from '../../engine/rank/plan.ts';
import { ListWriter, type PackedTerm } from './list-writer.ts';

/** The terms of some notes, which are numbered by their place in `paths`. */
export interface PackedNotes {
  paths: string[];
  terms: PackedTerm[];
}

interface Entry {
  note: number;
  weight: number;
  places: string;
}

const BEFORE_SLOT = new RegExp(`[${BEFORE_BLOCK}${BETWEEN_SLOTS}]`);
const DROPPED = -1;

function postingsIn({ notes, count }: PackedTerm, noteCount: number): Postings {
  return isCommon(count, noteCount) ? unpackCommonList(notes, count, () => '') : unpackList(notes, count);
}

function entriesOf(term: PackedTerm, noteCount: number): Entry[] {
  const { notes, weights } = postingsIn(term, noteCount);
  const slots = term.places.split(BEFORE_SLOT).filter(Boolean);
  return slots.map((places, at) => ({ note: notes[at] as number, weight: weights[at] as number, places }));
}

/**
 * The terms of a new build, as packing all of its notes would give them. `fresh` has the terms of the notes that were
 * read again, and `kept` names the others, whose entries come from the `earlier` build.
 */
export function patchedTerms(earlier: PackedNotes, fresh: PackedNotes, kept: ReadonlySet<string>): PackedTerm[] {
  const numbers = new Map(fresh.paths.map((path, note) => [path, note]));
  const renumbered = earlier.paths.map((path) => (kept.has(path) ? (numbers.get(path) as number) : DROPPED));
  const [countBefore, countNow] = [earlier.paths.length, fresh.paths.length];
  const added = new Map(fresh.terms.map((term) => [term.key, term]));
  const writer = new ListWriter(countNow);

  const isAsBefore = (term: PackedTerm): boolean => {
    if (countBefore !== countNow && (isCommon(term.count, countBefore) || isCommon(term.count, countNow))) return false;
    const { notes } = postingsIn(term, countBefore);
    for (let at = 0; at < notes.length; at++) if (renumbered[notes[at] as number] !== notes[at]) return false;
    return true;
  };
  const merged = (term: PackedTerm, addition: PackedTerm | undefined): PackedTerm[] => {
    const entries = entriesOf(term, countBefore).filter((entry) => {
      entry.note = renumbered[entry.note] as number;
      return entry.note !== DROPPED;
    });
    const all = addition ? entries.concat(entriesOf(addition, countNow)).sort((a, b) => a.note - b.note) : entries;
    writer.start(all.length, term.places.length + (addition?.places.length ?? 0));
    for (const { note, weight, places } of all) {
      writer.note(note);
      writer.packedPlaces(places);
      writer.weight(weight);
    }
    return all.length > 0 ? [writer.end(term.key)] : [];
  };

  const known = earlier.terms.flatMap((term) => {
    const addition = added.get(term.key);
    added.delete(term.key);
    return !addition && isAsBefore(term) ? term : merged(term, addition);
  });
  return known.concat([...added.values()]).sort((a, b) => compareText(a.key, b.key));
}
