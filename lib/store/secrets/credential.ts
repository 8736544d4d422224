import { createHash } from 'node:crypto';
import type { Range } from '../note/ranges.ts';

export interface Credential extends Range {
  kind: string;
}

/** Names a match without holding it. It begins with a letter, so that YAML never reads it as a number. */
export function fingerprintOf(match: string): string {
  return `f${createHash('sha256').update(match).digest('hex').slice(0, 11)}`;
}

export function isFingerprint(text: string): boolean {
  return /^f[\da-f]{11}$/.test(text);
}

/** How a warning about `match` ends. */
export function allowAdvice(match: string): string {
  return `If it is harmless, run: sheaf allow ${fingerprintOf(match)}`;
}
