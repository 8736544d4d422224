import { existsSync } from 'node:fs';
import { nameKey } from '../../base/fold.ts';
import { placesIn } from '../../engine/rank/corpus.ts';
import { topicTerms } from '../../engine/text/analyze.ts';
import type { IndexedNote } from '../../store/index/note-index.ts';
import { DAY } from '../../store/note/dates.ts';
import type { Store } from '../../store/store.ts';
import { countUses, keyOf, readUses, usageFile } from '../usage/log.ts';
import type { Prior } from './signal.ts';

const INTENTS: [type: string, asks: RegExp][] = [
  ['entity', /^(?:who|whom|whose)\b/i],
  ['procedure', /^how\b|\bsteps?\b/i],
  ['decision', /^why\b|\b(?:decid|decision|cho(?:o?se|ice))/i],
  ['preference', /\bprefer/i],
  ['caveat', /\b(?:gotcha|pitfall|caveat|careful|watch out)/i],
  ['task', /\b(?:to-?do|tasks?)\b/i],
  ['session', /\b(?:conversations?|sessions?|discuss|last time)/i],
];
/** Notes that are about other notes, or only the shape of one. */
const SECONDARY = new Map([
  ['template', -0.75],
  ['session', -0.3],
]);

// Each is a part of the note's own score.
const WANTED_TYPE = 0.25;
const CURRENT_PROJECT = 0.3;
const IMPORTANCE = 0.3;
const CONFIDENCE = 0.2;
const FRESHNESS = 0.08;
const USE = 0.04;
const EXPIRED = 0.2;
const BOOSTED = 1;
const SUPPRESSED = -0.7;

/** A note that was used this often earns half of `USE`. */
const USES_FOR_HALF = 5;

/** The type of note that this kind of question is after. */
export const intent: Prior = ({ query, view }) => {
  const wanted = INTENTS.filter(([, asks]) => asks.test(query.text)).map(([type]) => type);
  return (note) => {
    const { type } = view.index.note(note);
    return wanted.includes(type) ? WANTED_TYPE : (SECONDARY.get(type) ?? 0);
  };
};

/** The current project's notes, over global ones. */
export const project: Prior =
  ({ project: current, view }) =>
  (note) =>
    current && nameKey(view.index.note(note).project ?? '') === nameKey(current.name) ? CURRENT_PROJECT : 0;

export function neverFades({ type, pinned, status }: IndexedNote): boolean {
  return Boolean(pinned) || type === 'caveat' || (['goal', 'task'].includes(type) && status !== 'done');
}

const FRESHNESS_HALF_LIFE = 180 * DAY;
let counted: { stamp: string; uses: Map<string, number> } | undefined;

/** Counts only earlier days, so that asking a question twice gives one answer. */
function usesBefore(store: Store, today: number): Map<string, number> {
  const stamp = `${store.root} ${today}`;
  if (counted?.stamp !== stamp) {
    const earlier = existsSync(usageFile(store)) ? readUses(store).filter(({ at }) => at < today) : [];
    counted = { stamp, uses: countUses(earlier) };
  }
  return counted.uses;
}

/** Importance, confidence, freshness and use. Together they can settle a near tie, but not overturn a clear answer. */
export const memory: Prior = ({ store, view, when }) => {
  const today = Math.floor(Date.now() / DAY) * DAY;
  const uses = usesBefore(store, today);
  return (number) => {
    const note = view.index.note(number);
    const { importance = 0.5, confidence = 1, validTo = Number.POSITIVE_INFINITY } = note;
    const written = note.updated ?? note.created;
    const age = written === undefined ? FRESHNESS_HALF_LIFE : Math.max(0, today - written);
    const freshness = neverFades(note) ? 1 : 0.5 ** (age / FRESHNESS_HALF_LIFE);
    const used = uses.get(keyOf(note)) ?? 0;
    return (
      IMPORTANCE * (importance - 0.5) +
      CONFIDENCE * (confidence - 1) +
      FRESHNESS * (freshness - 0.5) +
      (USE * used) / (used + USES_FOR_HALF) -
      (validTo < (when?.stoodIn?.start ?? today) ? EXPIRED : 0)
    );
  };
};

/** Lifts or lowers the notes that have all the words of a topic, in any field. */
export function steering(boost: string[], suppress: string[]): Prior {
  return ({ view: { index } }) => {
    const isAbout = (note: number, topic: string): boolean => {
      const terms = [...topicTerms(topic)];
      return terms.length > 0 && terms.every((term) => placesIn(index.corpus.postings(term), note).length > 0);
    };
    return (note) => {
      if (suppress.some((topic) => isAbout(note, topic))) return SUPPRESSED;
      return boost.some((topic) => isAbout(note, topic)) ? BOOSTED : 0;
    };
  };
}
