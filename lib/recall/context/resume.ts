import { shorten } from '../../base/strings.ts';
import { reshaped, type SeenNote } from '../../store/gate/cleared.ts';
import type { Found } from '../search/find.ts';
import { latestFirst, othersBefore, requestsIn, tookPlaceIn, underHeading, whereItStopped } from './conversations.ts';
import { labelsOf } from './item.ts';
import { type Offer, partOf } from './pack.ts';
import { type Past, pastIn } from './past.ts';
import { conversationsAbout } from './unasked.ts';

/** Ahead of any passage that a question finds. */
const PRIORITY = 10;
/** In characters: each is tried in turn, until one fits the budget. */
const LENGTHS = [900, 300, 120];
const LATEST_FILES = 6;

/**
 * The latest conversation on the subject, if one is named, and else the project's latest. A pack that nobody asked for
 * takes none from elsewhere.
 */
export function conversationsToResume(found: Found, past: Past, own: string[], isUnasked: boolean): SeenNote[] {
  const { view, project, accept } = found;
  const named = new Set(conversationsAbout(found, { past, own }).map(({ note }) => note));
  const all = latestFirst(view).filter(({ number }) => (named.size > 0 ? named.has(number) : accept(number)));
  if (named.size > 0) return all.slice(0, 1);
  const here = all.filter((note) => tookPlaceIn(project, note));
  const candidates = isUnasked || (project && here.length > 0) ? here : all;
  const [last, before] = othersBefore(own, candidates, view);
  if (!last) return [];
  // One that only took up another may be the very one that asks, and says little alone.
  const tookUp = pastIn(requestsIn(view.body(last))[0] ?? '')?.resumes;
  return before && tookUp ? [last, before] : [last];
}

/** What `stop` does not tell: the latest answers, fewer in each version, and the files that were edited. */
function wayThere(body: string, stop: string): string[] {
  const isAnswer = (line: string): boolean => line.startsWith('- ');
  const untold = (underHeading(body, 'Asked') ?? '')
    .split(/^(?=### )/m)
    .filter((exchange) => exchange.startsWith('### '))
    .map((exchange) =>
      exchange.split(/\n+/).filter((line) => line && !(isAnswer(line) && stop.includes(line.slice(2)))),
    )
    .filter((lines) => lines.some(isAnswer));
  const files = [...new Set((underHeading(body, 'Files') ?? '').match(/(?<=^- )`.+?`/gm))];
  const edited = files.length > 0 ? [`Edited: ${files.slice(-LATEST_FILES).join(', ')}`] : [];
  return [untold.slice(-2), untold.slice(-1), []].map((kept) => [...kept.flat(), ...edited].join('\n')).filter(Boolean);
}

/** Where a conversation stopped and, if there is room, how it got there. */
export function resumeOffers(note: SeenNote, { view, project }: Found): Offer[] {
  const source = { note, labels: labelsOf(note, view, project) };
  const body = view.body(note);
  const stop = whereItStopped(body);
  const offer = (texts: string[], passage: number, priority: number): Offer => ({
    source,
    priority,
    choices: () => texts.map((text) => reshaped(body, () => `${text}\n`)).map((text) => partOf(text, passage)),
  });
  const stops = LENGTHS.map((length) => shorten(stop, length));
  return [offer(stops, 1, 2 * PRIORITY), offer(wayThere(body, stop), 0, PRIORITY)];
}
