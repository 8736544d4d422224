import { leadersOf } from '../../engine/rank/leaders.ts';
import type { QueryTerm } from '../../engine/rank/query.ts';
import { LEADERS, type Ranked, scoreOne } from '../../engine/rank/score.ts';
import { topicTerms } from '../../engine/text/analyze.ts';
import type { SeenNote } from '../../store/gate/cleared.ts';
import type { Found } from '../search/find.ts';
import { isConversation, isNoteOf } from './conversations.ts';
import { type Evidence, Scales } from './evidence.ts';
import { holdsFinding } from './findings.ts';
import type { Past } from './past.ts';
import { isFoundByMeaning } from './relevance.ts';
import { isRoutine } from './routine.ts';

/** The least strength of evidence, by the kind of prompt. */
const BARS = {
  past: { note: 0.45, conversation: 0.35 },
  usual: { note: 0.73, conversation: 1.05 },
  routine: { note: 1.8, conversation: 2.4 },
};
/** Weaker notes are noise beside the strongest. */
const SHARE_OF_STRONGEST = 0.5;
const MOST_CONVERSATIONS = 2;
const NOTES_BEHIND = 10;
/** The signals that say how a note stands, whatever its words. */
const STANDING = ['learned', 'memory', 'project', 'intent', 'time'];
/** These bring in notes that lack the prompt's words, and so would not clear the bar. */
export const UNNEEDED_SIGNALS: string[] = ['links', 'graph', 'topic', 'latent'];

interface Weighed {
  entry: Ranked;
  strength: number;
}

export interface Asking {
  /** What the prompt wants of the past, if it looks back. */
  past?: Past;
  /** The ids of the conversation that the prompt is in. */
  own: string[];
  /** How many conversations may be given. */
  most?: number;
}

function scalesFor({ subject, clauses, view }: Found, past: Past | undefined): Scales {
  const said = past && topicTerms(past.subject);
  // The subject is in lower case, where a name such as `useEffect` has another stem.
  const isSaid = ({ typed }: QueryTerm): boolean =>
    [...topicTerms(typed.toLowerCase())].some((term) => said?.has(term));
  const terms = said ? subject.terms.filter(isSaid) : subject.terms;
  return new Scales({ ...subject, terms }, clauses, view.index);
}

/** The ranked notes that are no conversations, those that a long history has pushed out, and those on a concern. */
function writtenCandidates({ ranked, clauses, view: { index }, accept }: Found, scales: Scales): Ranked[] {
  const isWritten = (note: number): boolean => accept(note) && !isConversation(index.note(note));
  const written = ranked.filter(({ note }) => isWritten(note));
  const isCrowded = ranked.length >= LEADERS && written.length < NOTES_BEHIND;
  const behind = isCrowded ? leadersOf(clauses, index.corpus, NOTES_BEHIND, isWritten) : [];
  const others = new Set([...behind, ...scales.concerns.flatMap(({ notes }) => notes).filter(isWritten)]);
  for (const { note } of written) others.delete(note);
  return [...written, ...[...others].map((note) => scoreOne(clauses, note))];
}

function weighedConversations({ view, ranked }: Found, scales: Scales, bar: number, asking: Asking): Weighed[] {
  const weighed = ranked.flatMap((entry): Weighed[] => {
    if (!isConversation(view.index.note(entry.note))) return [];
    const note = view.note(entry.note);
    const clears = ({ passage, strength }: Evidence): boolean =>
      doubtOf(entry) * strength >= bar &&
      (asking.past !== undefined ||
        holdsFinding(view.passage(note, passage).text, strength >= BARS.routine.conversation));
    const best = scales.weigh(entry.note).find(clears);
    if (!best || isNoteOf(asking.own, note, view)) return [];
    return [{ entry: { ...entry, passage: best.passage }, strength: best.strength }];
  });
  return weighed.sort((a, b) => b.strength - a.strength).slice(0, asking.most ?? MOST_CONVERSATIONS);
}

/** The factor by which these signals changed a note's score. */
function factorOf({ score, signals }: Ranked, names: string[]): number {
  const share = names.reduce((sum, name) => sum + (signals[name] ?? 0), 0);
  return score > share ? Math.max(0, score) / (score - share) : 1;
}

/** Feedback against a note makes it harder to bring in. */
const doubtOf = (entry: Ranked): number => Math.min(1, factorOf(entry, ['learned']));

function nearTheStrongest(weighed: Weighed[], among: Weighed[] = weighed): Weighed[] {
  const least = SHARE_OF_STRONGEST * Math.max(...among.map(({ strength }) => strength));
  return weighed.filter(({ strength }) => strength >= least);
}

/** The conversations that tell of what a question about the past is about. */
export function conversationsAbout(found: Found, asking: Asking): Ranked[] {
  if (!found.ranked.some(({ note }) => isConversation(found.view.index.note(note)))) return [];
  const weighed = weighedConversations(found, scalesFor(found, asking.past), BARS.past.conversation, asking);
  return nearTheStrongest(weighed).map(({ entry }) => entry);
}

/** A pack in every prompt is a tax, so one that nobody asked for takes only what the prompt is plainly about. */
export function worthInterrupting(found: Found, asking: Asking): Ranked[] {
  const { view, subject } = found;
  const { past, own } = asking;
  const mayTell = (note: SeenNote): boolean => (past ? !isNoteOf(own, note, view) : !isConversation(note));
  if (found.isOnlyTime) return found.ranked.filter(({ note }) => mayTell(view.note(note)));
  const scales = scalesFor(found, past);
  const bars = BARS[past ? 'past' : isRoutine(subject.text) ? 'routine' : 'usual'];
  const written = writtenCandidates(found, scales);
  const notes = written
    .map((entry) => ({ entry, strength: doubtOf(entry) * (scales.weigh(entry.note)[0]?.strength ?? 0) }))
    .filter(({ strength }) => strength >= bars.note);
  const conversations = weighedConversations(found, scales, bars.conversation, asking);
  // No conversation pushes out a note that someone wrote. Evidence stands in for the score, by which a pack is filled.
  const chosen = [...nearTheStrongest(notes), ...nearTheStrongest(conversations, [...notes, ...conversations])]
    .map(({ entry, strength }) => ({ ...entry, score: strength * factorOf(entry, STANDING) }))
    .sort((a, b) => b.score - a.score);
  // A name may lead from one note to the next, and an embedding needs no shared word.
  const isLedTo = (entry: Ranked): boolean =>
    (notes.length > 0 && Boolean(entry.signals.entities)) || (scales.hasSubject && isFoundByMeaning(entry));
  const ledTo = written.filter((entry) => isLedTo(entry) && !chosen.some(({ note }) => note === entry.note));
  return [...chosen, ...ledTo.map((entry) => ({ ...entry, score: chosen.at(-1)?.score ?? entry.score }))];
}
