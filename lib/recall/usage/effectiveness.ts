import { compareText } from '../../base/fold.ts';
import type { SeenNote } from '../../store/gate/cleared.ts';
import type { View } from '../../store/gate/view.ts';
import { DAY } from '../../store/note/dates.ts';
import type { Store } from '../../store/store.ts';
import { byNote, isFavourable, type Judgement, judgementsOf } from './judgements.ts';
import { countUses, keyOf, readUses, type Use } from './log.ts';

export interface PackFigures {
  /** Packs that had a note. */
  given: number;
  /** Those that an answer used, or that feedback or an outcome praised. */
  helped: number;
  tokens: number;
  /** What the files of their notes would have cost, at four bytes a token. */
  wholeTokens: number;
}

export interface UnhelpfulNote {
  path: string;
  /** In how many packs. */
  given: number;
  helped: number;
}

const PERIOD = 30 * DAY;
const BYTES_PER_TOKEN = 4;
/** The logs of feedback keep whole seconds. */
const ROUNDING = 1000;
const OFTEN = 3;
/** A note that helps in a smaller share of its packs is noise. */
const LEAST_EFFECTIVENESS = 0.3;

function recentPacks(store: Store): Use[] {
  const since = Date.now() - PERIOD;
  return readUses(store).filter(({ at, notes }) => at >= since && notes.length > 0);
}

function recentPraise(store: Store): Judgement[] {
  const since = Date.now() - PERIOD;
  return judgementsOf(store).filter((judgement) => judgement.at >= since && isFavourable(judgement));
}

/** Praise goes to the pack that it names, or else to the last one that had the note, within a day. Each pack counts once. */
function packsThatHelped(packs: Use[], praise: Judgement[]): Set<Use> {
  const packsWith = byNote(packs);
  const helpful = new Set<Use>();
  for (const { at, notes, pack } of praise) {
    const isMeant = (use: Use): boolean => use.at < at + ROUNDING && (pack ? use.id === pack : at - use.at < DAY);
    const [latest] = notes.flatMap((note) => packsWith.get(note)?.findLast(isMeant) ?? []).sort((a, b) => b.at - a.at);
    if (latest) helpful.add(latest);
  }
  return helpful;
}

/** How this machine's packs have served. A reader hears only of those whose notes are all in their sight. */
export function packFigures(store: Store, view: View): PackFigures {
  let packs = recentPacks(store);
  if (view.isRestricted && packs.length > 0) {
    const inSight = new Set(view.notes().map(keyOf));
    packs = packs.filter(({ notes }) => notes.every((key) => inSight.has(key)));
  }
  const total = (part: 'tokens' | 'fileBytes'): number => packs.reduce((sum, { size }) => sum + (size?.[part] ?? 0), 0);
  return {
    given: packs.length,
    helped: packs.length > 0 ? packsThatHelped(packs, recentPraise(store)).size : 0,
    tokens: total('tokens'),
    wholeTokens: Math.ceil(total('fileBytes') / BYTES_PER_TOKEN),
  };
}

/** Those of the notes that are often given and hardly ever help, the most given first. */
export function unhelpfulNotes(store: Store, notes: SeenNote[]): UnhelpfulNote[] {
  const appearances = countUses(recentPacks(store));
  const praise = byNote(recentPraise(store));
  return notes
    .map((note) => ({
      path: note.path,
      given: appearances.get(keyOf(note)) ?? 0,
      helped: praise.get(keyOf(note))?.length ?? 0,
    }))
    .filter(({ given, helped }) => given >= OFTEN && helped / given < LEAST_EFFECTIVENESS)
    .sort((a, b) => b.given - a.given || compareText(a.path, b.path));
}
