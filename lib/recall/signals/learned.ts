import type { Clause } from '../../engine/rank/clauses.ts';
import { DAY } from '../../store/note/dates.ts';
import type { Store } from '../../store/store.ts';
import { questionKeys } from '../usage/feedback.ts';
import { creditOf, type Judgement, judgementsByNote } from '../usage/judgements.ts';
import { type Signal, wordClauses } from './signal.ts';

const SHARE = 0.5;
const HALF_LIFE = 90 * DAY;
/** How much a verdict that names no question counts for any question. */
const WITHOUT_QUESTION = 0.3;

/** A function from a note's names to its credit for this question, from -1 to 1; nothing if there is no feedback. */
export function creditFor(
  store: Store,
  words: Clause[],
  namespace = '',
): ((names: (string | undefined)[]) => number) | undefined {
  const byNote = judgementsByNote(store, namespace);
  if (byNote.size === 0) return undefined;
  const endOfToday = (Math.floor(Date.now() / DAY) + 1) * DAY;
  const asked = words.map(({ asked: word, worth }) => ({ key: questionKeys(word?.typed ?? '')[0] ?? '', worth }));
  const total = asked.reduce((sum, { worth }) => sum + worth, 0) || 1;
  const likeness = ({ terms }: Judgement): number => {
    const shared = asked.filter(({ key }) => terms.includes(key));
    return terms.length === 0
      ? WITHOUT_QUESTION
      : (shared.reduce((sum, { worth }) => sum + worth, 0) / total) * Math.sqrt(shared.length / terms.length);
  };
  // Asking a question twice must give one answer, so what a read has earned counts from the next day.
  const counts = ({ isFromRead, at }: Judgement): boolean => !isFromRead || at < endOfToday - DAY;
  return (names) => {
    const judgements = names.flatMap((name) => byNote.get(name ?? '') ?? []).filter(counts);
    const weightOf = (judgement: Judgement): number => {
      const fading = 0.5 ** (Math.max(0, endOfToday - judgement.at) / HALF_LIFE);
      // In a pack, the notes shown first did most of the work.
      const place = judgement.notes.findIndex((note) => names.includes(note));
      return (likeness(judgement) * fading) / Math.sqrt(1 + place);
    };
    return Math.tanh(creditOf(judgements, weightOf));
  };
}

/** Praise is measured against the best score, and blame against the note's own, so that no score falls below zero. */
export function learnedShare(credit: number, score: number, top: number): number {
  return SHARE * credit * (credit > 0 ? top : score);
}

/** What people and agents said about a note, and whether answers used it, when they asked something similar. */
export const learned: Signal = (evidence) => {
  const { store, leaders, top, view } = evidence;
  const creditByNames = creditFor(store, wordClauses(evidence));
  if (!creditByNames) return new Map();
  return new Map(
    leaders.map(({ note, score }) => {
      const { id, path } = view.index.note(note);
      return [note, learnedShare(creditByNames([id, path]), score, top)];
    }),
  );
};
