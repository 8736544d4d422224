import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { Clause } from '../../engine/rank/clauses.ts';
import { DAY } from '../../store/note/dates.ts';
import type { Store } from '../../store/store.ts';
import { logFiles, readEvents } from '../../store/write/events.ts';
import { CREDIT, type FeedbackEvent, questionKeys } from '../usage/feedback.ts';
import { type Signal, wordClauses } from './signal.ts';

const SHARE = 0.5;
const HALF_LIFE = 90 * DAY;
/** How much a verdict that names no question counts for any question. */
const WITHOUT_QUESTION = 0.3;

let known: { stamp: string; byNote: Map<string, FeedbackEvent[]> } | undefined;

/** The logs sync, so a line may come from another version or a hand's edit. */
function isWellFormed({ notes, terms, verdict, at }: FeedbackEvent): boolean {
  return Array.isArray(notes) && Array.isArray(terms) && Object.hasOwn(CREDIT, verdict) && Boolean(Date.parse(at));
}

/** All machines' feedback by namespace and note, read again only when a log has changed. */
function feedbackOf(store: Store): Map<string, FeedbackEvent[]> {
  const stamp = [
    store.root,
    ...logFiles(store)
      .map((path) => statSync(join(store.root, path)))
      .map(({ size, ctimeMs }) => `${size} ${ctimeMs}`),
  ].join();
  if (known?.stamp === stamp) return known.byNote;
  const byNote = new Map<string, FeedbackEvent[]>();
  for (const event of readEvents<FeedbackEvent>(store, 'feedback')) {
    if (!isWellFormed(event)) continue;
    for (const key of event.notes.map((note) => `${event.namespace ?? ''}\0${note}`))
      byNote.set(key, [...(byNote.get(key) ?? []), event]);
  }
  known = { stamp, byNote };
  return byNote;
}

/** A function from a note's names to its credit for this question, from -1 to 1; nothing if there is no feedback. */
export function creditFor(
  store: Store,
  words: Clause[],
  namespace = '',
): ((names: (string | undefined)[]) => number) | undefined {
  const byNote = feedbackOf(store);
  if (byNote.size === 0) return undefined;
  const endOfToday = (Math.floor(Date.now() / DAY) + 1) * DAY;
  const asked = words.map(({ asked: word, worth }) => ({ key: questionKeys(word?.typed ?? '')[0] ?? '', worth }));
  const total = asked.reduce((sum, { worth }) => sum + worth, 0) || 1;
  const likeness = ({ terms }: FeedbackEvent): number => {
    const shared = asked.filter(({ key }) => terms.includes(key));
    return terms.length === 0
      ? WITHOUT_QUESTION
      : (shared.reduce((sum, { worth }) => sum + worth, 0) / total) * Math.sqrt(shared.length / terms.length);
  };
  return (names) => {
    // In a pack, the notes shown first did most of the work.
    const credits = names.flatMap((name) =>
      (byNote.get(`${namespace}\0${name}`) ?? []).map((event) => {
        const fading = 0.5 ** (Math.max(0, endOfToday - Date.parse(event.at)) / HALF_LIFE);
        return (CREDIT[event.verdict] * likeness(event) * fading) / Math.sqrt(1 + event.notes.indexOf(name ?? ''));
      }),
    );
    return Math.tanh(credits.reduce((sum, credit) => sum + credit, 0));
  };
}

/** Praise is measured against the best score, and blame against the note's own, so that no score falls below zero. */
export function learnedShare(credit: number, score: number, top: number): number {
  return SHARE * credit * (credit > 0 ? top : score);
}

/** What people and agents said about a note when they asked something similar. */
export const learned: Signal = (evidence) => {
  const { store, leaders, top, view } = evidence;
  const creditOf = creditFor(store, wordClauses(evidence));
  if (!creditOf) return new Map();
  return new Map(
    leaders.map(({ note, score }) => {
      const { id, path } = view.index.note(note);
      return [note, learnedShare(creditOf([id, path]), score, top)];
    }),
  );
};
