import type { SeenNote } from '../../store/gate/cleared.ts';
import type { View } from '../../store/gate/view.ts';
import { timestamp } from '../../store/note/dates.ts';
import type { Store } from '../../store/store.ts';
import type { Verdict } from './feedback.ts';
import { judgementsByNote } from './judgements.ts';
import { keyOf } from './log.ts';

/** What someone said with a verdict. */
export interface Remark {
  at: string;
  actor: string;
  verdict: Verdict;
  text: string;
}

const SHOWN = 10;

/**
 * The latest remarks on a note. Nobody has reviewed them, and one may speak of any note, so only a reader who sees the
 * whole vault gets them.
 */
export function remarksOn(store: Store, view: View, note: SeenNote): { remarks?: Remark[] } {
  if (view.isRestricted) return {};
  const remarks = (judgementsByNote(store).get(keyOf(note)) ?? [])
    .toSorted((a, b) => a.at - b.at)
    .flatMap(({ at, actor = '', verdict, remark }): Remark[] =>
      typeof remark === 'string' && verdict !== 'used' ? [{ at: timestamp(at), actor, verdict, text: remark }] : [],
    );
  return remarks.length > 0 ? { remarks: remarks.slice(-SHOWN).reverse() } : {};
}
