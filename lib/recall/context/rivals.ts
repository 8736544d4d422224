import { memoized } from '../../base/memoized.ts';
import type { Ranked } from '../../engine/rank/score.ts';
import { overlap } from '../../engine/text/analyze.ts';
import { differInParticulars, disagreement } from '../../engine/text/rivals.ts';
import type { ClearedText, SeenNote } from '../../store/gate/cleared.ts';
import type { View } from '../../store/gate/view.ts';
import { type Claimant, claimsIn, contradictionBetween } from '../compare/contradictions.ts';
import { dateOf } from '../search/filter.ts';
import { claimTerms } from '../search/similar.ts';
import { SHORT_NOTE } from './extracts.ts';

/** A relevant note, and how it stands to the others. */
export interface Contender {
  entry: Ranked;
  note: SeenNote;
  /** Its best passage, and what that says. */
  text: ClearedText;
  terms: Set<string>;
  /** It has more to give than that passage. */
  isLong: boolean;
  /** From when it holds, and whether that is only its file's time. */
  time: number;
  isUndated: boolean;
  /** Another note of the pack disagrees with it. */
  isDisputed?: boolean;
  /** That note, if it is the one that counts. It stands in front of this one. */
  correctedBy?: SeenNote;
}

export interface Question {
  /** What each of its terms is worth. */
  worths: ReadonlyMap<string, number>;
  /** The end of the time that it asks about. */
  moment?: number;
}

const SAME_CLAIM = 0.7;
/** Notes with less in common than this are not read for a contradiction. */
const SAME_SUBJECT = 0.1;
/** A newer note that answers much worse is about something else, as the next entry of a series is. */
const LEAST_SCORE_SHARE = 0.4;
/** A clone or a copy writes its files in any order, within about this long. */
const COPYING_TIME = 60_000;

export function contenderOf(entry: Ranked, view: View): Contender {
  const note = view.note(entry.note);
  const { text } = view.passage(note, entry.passage);
  return {
    entry,
    note,
    text,
    terms: claimTerms(note.title, text),
    isLong: view.body(note).length > SHORT_NOTE,
    time: note.validFrom ?? dateOf(note, view),
    isUndated: (note.validFrom ?? note.created ?? note.updated) === undefined,
  };
}

/** Whether `a` is the one that held at the moment: the newer, unless that came only afterwards. */
function prevails(a: Contender, b: Contender, { moment = Number.POSITIVE_INFINITY }: Question): boolean {
  if (a.isUndated && b.isUndated && Math.abs(a.time - b.time) < COPYING_TIME) return false;
  return Math.max(a.time, b.time) < moment ? a.time > b.time : a.time < b.time;
}

/** Whether `copy` has no word, and no other number, name or negation, than `original` has. */
function addsNothing(copy: Contender, original: Contender): boolean {
  return (
    (!copy.isLong || copy.note.title === original.note.title) &&
    overlap(copy.terms, original.terms) >= SAME_CLAIM &&
    [...copy.terms].every((term) => original.terms.has(term)) &&
    !differInParticulars(copy.text, original.text)
  );
}

/** Every note meets every other, so each text is read only once. */
function rivalry({ worths }: Question): (a: Contender, b: Contender) => boolean {
  const disagree = disagreement(worths);
  const claimsOf = memoized(claimsIn);
  const claimantOf = ({ note, text }: Contender): Claimant => ({ title: note.title, body: text });
  return (a, b) =>
    overlap(a.terms, b.terms) >= SAME_SUBJECT &&
    (disagree(a.text, b.text) || contradictionBetween(claimantOf(a), claimantOf(b), claimsOf) !== undefined);
}

/** Drops the notes that only repeat another which is no older. Of notes that disagree all stay, the one that counts in front. */
export function settleRivals(contenders: Contender[], question: Question): Contender[] {
  const areRivals = rivalry(question);
  const settled: Contender[] = [];
  for (const next of contenders) {
    if (settled.some((known) => addsNothing(next, known) && !prevails(next, known, question))) continue;
    const repeated = settled.find((known) => addsNothing(known, next) && prevails(next, known, question));
    if (repeated && !repeated.isDisputed) {
      settled[settled.indexOf(repeated)] = { ...next, entry: { ...next.entry, score: repeated.entry.score } };
      continue;
    }
    let place = settled.length;
    for (const [at, known] of settled.entries()) {
      if (!areRivals(known, next)) continue;
      known.isDisputed = next.isDisputed = true;
      if (prevails(known, next, question)) next.correctedBy ??= known.note;
      if (!prevails(next, known, question) || next.entry.score < LEAST_SCORE_SHARE * known.entry.score) continue;
      known.correctedBy ??= next.note;
      place = Math.min(place, at);
    }
    settled.splice(place, 0, next);
  }
  return settled;
}
