import { type Nearest, nearestIn } from '../../engine/rank/nearest.ts';
import { plainQuery } from '../../engine/rank/query.ts';
import { LEADERS, type Ranked, termWorths } from '../../engine/rank/score.ts';
import { CORRECTED } from '../../engine/text/rivals.ts';
import { dayOf } from '../../store/note/dates.ts';
import type { Store } from '../../store/store.ts';
import { type FindOptions, type Found, find } from '../search/find.ts';
import { diversified } from '../signals/diversity.ts';
import { whenHeld } from '../time/as-of.ts';
import { isConversation, isNoteOf } from './conversations.ts';
import type { Depth } from './extracts.ts';
import { labelsOf } from './item.ts';
import { offersOf } from './offers.ts';
import type { Offer, Source } from './pack.ts';
import { pastIn } from './past.ts';
import { relevantOnly } from './relevance.ts';
import { conversationsToResume, resumeOffers } from './resume.ts';
import { type Contender, contenderOf, settleRivals } from './rivals.ts';
import type { Asking } from './unasked.ts';
import { conversationsAbout, UNNEEDED_SIGNALS, worthInterrupting } from './unasked.ts';

export interface GatherOptions extends FindOptions {
  depth: Depth | 'auto';
  /** The most notes for each question. */
  most: number;
  /** The path of a note that matches only because it holds the questions. */
  except?: string;
  /** The ids of the conversation that gets the pack. */
  own: string[];
  isUnasked: boolean;
}

export interface Gathered extends Pick<Found, 'view' | 'project'> {
  /** The relevant notes, each once, in the order in which a pack has them. */
  sources: Source[];
  offers: Offer[];
  nearest: Nearest[];
}

/** Some of the best notes turn out to be copies. */
const EXTRA_NOTES = 10;

/** The questions take turns, so that each gets its best note in. */
export async function gather(store: Store, questions: string[], options: GatherOptions): Promise<Gathered> {
  const first = await gatherOne(store, questions[0] ?? '', options);
  const all = [first];
  for (const question of questions.slice(1)) all.push(await gatherOne(store, question, options));
  const inTurns = Array.from({ length: options.most }, (_, rank) => all.flatMap(({ sources }) => sources[rank] ?? []));
  const sources = inTurns
    .flat()
    .filter(({ note }, at, list) => list.findIndex((other) => other.note.path === note.path) === at);
  const offered = all.flatMap((one) => one.offers);
  const offers = sources.flatMap((source) => offered.filter((offer) => offer.source === source));
  return { ...first, sources, offers };
}

async function gatherOne(store: Store, question: string, options: GatherOptions): Promise<Gathered> {
  const { depth, most, except, own, isUnasked, diverse = true } = options;
  const limit = isUnasked ? LEADERS : most + EXTRA_NOTES;
  const off = isUnasked ? UNNEEDED_SIGNALS : options.off;
  // "We get 429s" is about 429.
  const words = isUnasked ? question.replace(/\b(\d{3})s\b/g, '$1') : question;
  const found = await find(store, plainQuery(words), limit, { ...options, off, diverse: false });
  const { view, project, clauses, asOf, isOnlyTime } = found;
  const past = pastIn(question);
  const resumed = past?.resumes ? conversationsToResume(found, past, own, isUnasked) : [];
  // The words that ask to go on are no subject, so they bring in no note by chance.
  const isStrict = isUnasked || resumed.length > 0;
  const relevant = (isStrict ? worthInterrupting(found, { past, own }) : answering(found, { past, own, most }))
    .filter(({ note }) => !resumed.some(({ number }) => number === note))
    .slice(0, most + EXTRA_NOTES)
    .map((entry) => contenderOf(entry, view))
    .filter(({ note }) => note.type !== 'template' && note.path !== except);
  const settled = settleRivals(relevant, { worths: termWorths(clauses), moment: asOf?.moment });
  const held = asOf && whenHeld(view, asOf);
  const sources = (diverse && !isOnlyTime ? withoutRepeats(settled) : settled).slice(0, most).map((contender) => ({
    ...contender,
    labels: [
      ...disputeLabels(contender, asOf?.moment),
      ...labelsOf(contender.note, view, project, held?.(contender.note)),
    ],
  }));
  const nearest = nearestIn(() => sources.flatMap(({ note, text }) => [note.title, text]), clauses);
  const stops = resumed.flatMap((note) => resumeOffers(note, found));
  return {
    view,
    project,
    nearest,
    sources: [...new Set(stops.map(({ source }) => source)), ...sources],
    offers: [...stops, ...offersOf(sources, { view, clauses, depth, most })],
  };
}

/** For a question that someone asked. Conversations are full of the words with which one looks back, so those do not count. */
function answering(found: Found, asking: Asking): Ranked[] {
  const { view, ranked, isOnlyTime, subject } = found;
  const relevant = (isOnlyTime ? ranked : relevantOnly(found, subject)).filter(
    ({ note }) => !isNoteOf(asking.own, view.note(note), view),
  );
  if (isOnlyTime || !asking.past) return relevant;
  const recalled = conversationsAbout(found, asking);
  const isAmong = (entries: Ranked[], note: number): boolean => entries.some((entry) => entry.note === note);
  return [
    ...relevant.filter(({ note }) => !isConversation(view.note(note)) || isAmong(recalled, note)),
    ...recalled.filter(({ note }) => !isAmong(relevant, note)),
  ];
}

/** Lowers the notes that repeat a better one. Those in dispute keep their places, since they differ where it matters. */
function withoutRepeats(contenders: Contender[]): Contender[] {
  const byNote = new Map(contenders.map((contender) => [contender.entry.note, contender]));
  const free = contenders.filter(({ isDisputed }) => !isDisputed).map(({ entry }) => entry);
  const contenderAt = ({ note }: Ranked): Contender => byNote.get(note) as Contender;
  const reordered = diversified(free, (entry) => contenderAt(entry).terms).map((entry) => ({
    ...contenderAt(entry),
    entry,
  }));
  return contenders.map((contender) => (contender.isDisputed ? contender : (reordered.shift() as Contender)));
}

/** An item shows when its note was created, so the date is added only where that is not the one that counts. */
function disputeLabels(
  { isDisputed, correctedBy, note, time }: Contender,
  moment = Number.POSITIVE_INFINITY,
): string[] {
  if (!isDisputed) return [];
  const date = note.created === time ? [] : [`${note.validFrom === time ? 'from' : 'written'} ${dayOf(time)}`];
  if (!correctedBy) return date;
  return [...date, time < moment ? CORRECTED : 'later than the time asked about'];
}
