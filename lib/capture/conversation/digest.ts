import { oneLine, shorten } from '../../base/strings.ts';
import { type Claim, claimsIn } from './claims.ts';
import type { Turn } from './conversation.ts';

/** All that a note needs of a conversation. Its size is bounded, and it can be saved and added to later. */
export interface Digest {
  agent: string;
  conversation?: string;
  title?: string;
  cwd?: string;
  created?: number;
  updated?: number;
  requests: number;
  /** The first requests and the latest. */
  asked: string[];
  outcome: string;
  files: { path: string; request: string }[];
  hasMoreFiles?: boolean;
  failed: string[];
  claims: Claim[];
}

export const FIRST_REQUESTS = 8;
const MOST = { requests: 20, files: 40, failed: 10, claims: 20 };

export const brief = (text: string, length: number): string => shorten(oneLine(text.slice(0, length * 8)), length);

export function emptyDigest(agent: string): Digest {
  return { agent, requests: 0, asked: [], outcome: '', files: [], failed: [], claims: [] };
}

export function addTime(digest: Digest, time: number | undefined): void {
  if (time === undefined) return;
  digest.created = Math.min(digest.created ?? time, time);
  digest.updated = Math.max(digest.updated ?? time, time);
}

/** The text must be `cleaned`. */
export function addTurn(digest: Digest, { role, text, time }: Turn): void {
  addTime(digest, time);
  if (role === 'assistant') {
    digest.outcome = shorten(text, 1200);
    return;
  }
  for (const claim of claimsIn(text, digest.requests > 0)) digest.claims.push({ ...claim, time });
  digest.claims = digest.claims.slice(-MOST.claims);
  digest.requests++;
  digest.asked.push(brief(text, 240));
  if (digest.asked.length > MOST.requests) digest.asked.splice(FIRST_REQUESTS, 1);
}

export function addFile(digest: Digest, path: string, request: string): void {
  if (digest.files.some((file) => file.path === path && file.request === request)) return;
  digest.files.push({ path, request });
  if (digest.files.length <= MOST.files) return;
  // A file's earlier requests make room before any file does.
  const repeat = digest.files.findIndex((file, at) => digest.files.findLastIndex((o) => o.path === file.path) > at);
  digest.files.splice(Math.max(repeat, 0), 1);
  digest.hasMoreFiles = true;
}

export function addFailure(digest: Digest, command: string): void {
  digest.failed = [...digest.failed.filter((other) => other !== command), command].slice(-MOST.failed);
}
