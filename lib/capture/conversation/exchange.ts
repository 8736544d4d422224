import { oneLine, shorten } from '../../base/strings.ts';
import { isNod } from './manners.ts';
import { bestOf, type Point, pointsIn } from './substance.ts';

interface KeptPoint extends Point {
  /** It is from the latest message, which sums up those before it. */
  isLatest?: boolean;
  /** The user said it, in agreeing to the point before. */
  isUsers?: boolean;
}

/** One request, with the substance of all that was answered to it. */
export interface Exchange {
  request: string;
  /** From 2, for a request in the same words as an earlier one. */
  repeat?: number;
  points: KeptPoint[];
  /** A command was run or a file edited for it. */
  hasWork?: boolean;
  /** It only greets or lays down a rule, so that its answer is no outcome unless work came of it. */
  aside?: 'greeting' | 'rule';
}

/** With its request, an answer of this length is one passage of the index. */
const ANSWER_ROOM = 760;
const OUTCOME_ROOM = 420;
const REQUEST = { start: 220, end: 120 };
const LATEST_WORTH = 1.5;
const AGREED_WORTH = 4;
const STATE_WORTH = 4;
/** In characters. Such a reply to such a message is a courtesy in any language, and a bare word answers by the way. */
const CURT = { request: 16, answer: 30, bareWord: 12 };

/** Of a long request, the start and the end say what is wanted. What lies between is mostly pasted. */
export function requestIn(message: string): string {
  const start = oneLine(message.slice(0, 4000));
  if (start.length <= REQUEST.start + REQUEST.end && message.length <= 4000) return start;
  const end = oneLine(message.slice(-1000)).slice(-REQUEST.end);
  return `${shorten(start, REQUEST.start)} ${end.replace(/^\S{0,30} |^[\udc00-\udfff]/, '')}`;
}

/** Adds a message of the assistant. Returns how many sentences and blocks of code found no room. */
export function addAnswer(exchange: Exchange, message: string): number {
  const { points, blocks } = pointsIn(message, exchange.request);
  if (points.length === 0) return blocks;
  if (exchange.points.length === 0 && isNod(message)) exchange.aside ??= 'rule';
  const fresh = new Map(points.map((point) => [point.text, { ...point, isLatest: true }]));
  const earlier = exchange.points.filter(({ text }) => !fresh.has(text)).map(({ isLatest, ...point }) => point);
  const all: KeptPoint[] = [...earlier, ...fresh.values()];
  exchange.points = bestOf(all, ANSWER_ROOM, ({ worth, isLatest }) => worth + (isLatest ? LATEST_WORTH : 0));
  return blocks + all.length - exchange.points.length;
}

/** "Yes, do it" turns what was last proposed into a decision. */
export function addAssent(exchange: Exchange, words: string): void {
  const proposal = exchange.points.at(-1);
  if (!proposal?.isLatest || !/[?？]$/.test(proposal.text)) return;
  proposal.worth += AGREED_WORTH;
  exchange.points.push({ text: words, worth: proposal.worth, isUsers: true });
}

/** How much would be lost with it. */
export function worthOf({ points, hasWork }: Exchange): number {
  return Math.max(0, ...points.map(({ worth }) => worth)) + (hasWork ? 1 : 0);
}

function isCurt({ request, points }: Exchange): boolean {
  if (points.some(({ isState }) => isState)) return false;
  const answer = points.map(({ text }) => text).join(' ');
  if (/[?？]/.test(request)) return answer.length <= CURT.bareWord;
  return request.length <= CURT.request && request.split(' ').length <= 2 && answer.length <= CURT.answer;
}

/** How things stood at the end: from the last answer that was more than a nod. */
export function outcomeOf(exchanges: Exchange[]): string {
  const answered = exchanges.filter(({ points }) => points.length > 0);
  const last = answered.findLast((one) => one.hasWork || !(one.aside || isCurt(one))) ?? answered.at(-1);
  const latest = last?.points.filter(({ isLatest }) => isLatest) ?? [];
  const points = latest.length > 0 ? latest : (last?.points ?? []);
  return bestOf(points, OUTCOME_ROOM, ({ worth, isState }) => worth + (isState ? STATE_WORTH : 0))
    .map(({ text }) => text)
    .join(' ');
}
