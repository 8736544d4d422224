import { crc32 } from 'node:zlib';
import { FIRST_ANALYZER, topicTerms } from '../../engine/text/analyze.ts';
import type { LoggedEvent } from '../../store/write/events.ts';

export const VERDICTS = ['useful', 'not-useful', 'wrong', 'succeeded', 'failed'] as const;
export type Verdict = (typeof VERDICTS)[number];

/** One line of `.sheaf/feedback/<machine>.jsonl` that tells how some notes served. */
interface ServedEvent extends LoggedEvent {
  /** Ids, or paths of notes that have none, in the order in which they were shown. */
  notes: string[];
  /** The question's terms as checksums: enough to tell a similar question, without putting a prompt into git. */
  terms: string[];
  /** The id of the pack that gave the notes. */
  pack?: string;
}

export interface FeedbackEvent extends ServedEvent {
  kind: 'feedback';
  verdict: Verdict;
  actor: string;
  remark?: string;
  /** Set when `notes` are a caller's own documents, not the vault's. */
  namespace?: string;
}

/** An answer drew on the notes. It is a kind of its own, so that a version that does not know it takes it for no verdict. */
export interface UsedEvent extends ServedEvent {
  kind: 'used';
  /** The id of the conversation's note. */
  conversation?: string;
}

/** What a verdict adds to a note's credit. A task's outcome says less about a note than a judgement of the note does. */
export const CREDIT: Record<Verdict, number> = {
  useful: 1,
  succeeded: 0.5,
  failed: -0.3,
  'not-useful': -0.7,
  wrong: -1,
};

function termKey(term: string): string {
  return crc32(term).toString(36);
}

const MOST_KEYS = 24;

export function questionKeys(question: string): string[] {
  return [...topicTerms(question, FIRST_ANALYZER)].slice(0, MOST_KEYS).map(termKey);
}
