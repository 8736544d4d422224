import { oneLine, shorten } from '../../base/strings.ts';
import { sentencesOf } from '../../engine/text/budget.ts';
import { hashOf } from '../../store/note/note.ts';
import { type Claim, claimsIn } from './claims.ts';
import { essenceOf } from './commands.ts';
import type { Turn } from './conversation.ts';
import { addAnswer, addAssent, type Exchange, requestIn, worthOf } from './exchange.ts';
import { addStep, failureLine, type OpenFailure, onlyLooks } from './failures.ts';
import { mannerOf } from './manners.ts';

/** All that a note needs of a conversation. Its size is bounded, and it can be saved and added to later. */
export interface Digest {
  agent: string;
  conversation?: string;
  title?: string;
  cwd?: string;
  created?: number;
  updated?: number;
  /** How many messages the user sent. */
  requests: number;
  /** The first, the latest, and those between that tell most. */
  exchanges: Exchange[];
  /** The user's latest message was a pleasantry, so what is said to it is one too, until work goes on. */
  isChatting?: boolean;
  files: { path: string; request: string }[];
  hasMoreFiles?: boolean;
  failures: OpenFailure[];
  claims: Claim[];
  leftOut: { requests: number; sentences: number; failures: number };
}

const MOST = { exchanges: 30, files: 40, failures: 10, claims: 20 };
const ALWAYS_KEPT = { first: 3, latest: 10 };
/** A longer reply to "thanks" has something to add. */
const LONGEST_COURTESY = 160;

export const brief = (text: string, length: number): string => shorten(oneLine(text.slice(0, length * 8)), length);

export function emptyDigest(agent: string): Digest {
  const leftOut = { requests: 0, sentences: 0, failures: 0 };
  return { agent, requests: 0, exchanges: [], files: [], failures: [], claims: [], leftOut };
}

/** A saved digest may be from a version that kept no answers. Its transcript must then be read from the start. */
export function canGoOn(digest: Partial<Digest>): boolean {
  return digest.exchanges !== undefined;
}

export function addTime(digest: Digest, time: number | undefined): void {
  if (time === undefined) return;
  digest.created = Math.min(digest.created ?? time, time);
  digest.updated = Math.max(digest.updated ?? time, time);
}

/** The request that is being worked on. */
export function currentRequest({ exchanges }: Digest): string {
  return exchanges.at(-1)?.request ?? '';
}

/** The text must be `cleaned`. If that took out a private span, what is left may say something false. */
export function addTurn(digest: Digest, { role, text, time }: Turn, hadSpan = false): void {
  addTime(digest, time);
  const current = digest.exchanges.at(-1);
  if (role === 'assistant') {
    const isCourtesy = digest.isChatting && text.length <= LONGEST_COURTESY;
    if (current && !isCourtesy) digest.leftOut.sentences += addAnswer(current, text);
    return;
  }
  const claims = (hadSpan ? [] : claimsIn(text, digest.requests > 0)).map((claim) => ({ ...claim, time }));
  digest.claims = [...digest.claims, ...claims].slice(-MOST.claims);
  digest.requests++;
  const manner = mannerOf(text);
  digest.isChatting = Boolean(current) && manner === 'pleasantry';
  if (current && manner === 'assent') addAssent(current, oneLine(text));
  if (current && manner !== 'request') return;
  const isRule = claims.length > 0 && 2 * claims.length > sentencesOf(text).length;
  const aside = manner === 'pleasantry' ? 'greeting' : isRule ? 'rule' : undefined;
  if (current?.aside === 'greeting' && !current.hasWork) digest.exchanges.pop();
  addExchange(digest, { request: requestIn(text), points: [], aside });
}

function addExchange({ exchanges, leftOut }: Digest, exchange: Exchange): void {
  const twin = exchanges.findLast(({ request }) => request === exchange.request);
  exchanges.push(twin ? { ...exchange, repeat: (twin.repeat ?? 1) + 1 } : exchange);
  if (exchanges.length <= MOST.exchanges) return;
  const worths = exchanges.slice(ALWAYS_KEPT.first, -ALWAYS_KEPT.latest).map(worthOf);
  exchanges.splice(ALWAYS_KEPT.first + worths.indexOf(Math.min(...worths)), 1);
  leftOut.requests++;
}

function addWork(digest: Digest): void {
  const current = digest.exchanges.at(-1);
  if (current) current.hasWork = true;
  digest.isChatting = false;
}

/** An edit that was made for the current request. */
export function addFile(digest: Digest, path: string): void {
  addWork(digest);
  addStep(digest.failures, 'edited', path);
  const request = brief(currentRequest(digest), 100);
  if (digest.files.some((file) => file.path === path && file.request === request)) return;
  digest.files.push({ path, request });
  if (digest.files.length <= MOST.files) return;
  // A file's earlier requests make room before any file does.
  const repeat = digest.files.findIndex((file, at) => digest.files.findLastIndex((o) => o.path === file.path) > at);
  digest.files.splice(Math.max(repeat, 0), 1);
  digest.hasMoreFiles = true;
}

/** A command that has ended. One that passes settles its own earlier failure, and may be the cure of others. */
export function addCommand(digest: Digest, whole: string, outcome: 'done' | 'failed'): void {
  addWork(digest);
  const command = brief(whole.trim(), 160);
  if (!command) return;
  const key = hashOf(essenceOf(whole));
  const open = digest.failures.find((failure) => failure.key === key && failure.tried);
  const others = digest.failures.filter((failure) => failure !== open);
  if (outcome === 'failed') {
    digest.failures = [...others, open ?? { command, key, tried: { edited: [], ran: [] } }];
    if (digest.failures.length > MOST.failures) dropFailure(digest);
    return;
  }
  if (!onlyLooks(whole)) addStep(others, 'ran', command);
  if (!open) return;
  // With nothing else done in between, what was changed in the command is the cure.
  const isUntried = open.tried?.edited.length === 0 && open.tried.ran.length === 0;
  if (isUntried && command !== open.command) addStep([open], 'ran', command);
  const fixed = { command: open.command, key, fix: open.tried };
  digest.failures = [...others.filter((other) => failureLine(other) !== failureLine(fixed)), fixed];
}

/** A search that found nothing goes first, and a failure with a known cure last. */
function dropFailure({ failures, leftOut }: Digest): void {
  const worths: number[] = failures.slice(0, -1).map(({ command, fix }) => (onlyLooks(command) ? 0 : fix ? 2 : 1));
  failures.splice(worths.indexOf(Math.min(...worths)), 1);
  leftOut.failures++;
}
