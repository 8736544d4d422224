import { join } from 'node:path';
import type { Store } from '../../store/store.ts';
import { statOf } from '../../store/system/files.ts';
import { cacheFolderOf } from '../../store/system/places.ts';
import { logFiles, readEvents } from '../../store/write/events.ts';
import { CREDIT, type FeedbackEvent, type UsedEvent, type Verdict } from './feedback.ts';
import { entriesIn } from './log.ts';

/** A verdict on some notes, or the fact that an answer used them. */
export interface Judgement
  extends Pick<UsedEvent, 'notes' | 'terms' | 'pack' | 'conversation'>,
    Partial<Pick<FeedbackEvent, 'actor' | 'remark' | 'namespace'>> {
  verdict: Verdict | 'used';
  /** Epoch milliseconds. */
  at: number;
  /** A read earned it, so it is in this machine's cache and not in git. */
  isFromRead: boolean;
}

const CREDIT_OF_A_USE = 0.15;
/** A note that ranks well is given and used more. However often, that must not outweigh one verdict against it. */
const MOST_CREDIT_OF_USES = 0.5;

let known: { stamp: string; judgements: Judgement[]; indexes: Map<string, Map<string, Judgement[]>> } | undefined;

export function usedByReadsFile(store: Store): string {
  return join(cacheFolderOf(store.root), 'used.jsonl');
}

/** The logs sync, so a line may come from another version or a hand's edit. */
function isWellFormed(event: FeedbackEvent | UsedEvent): boolean {
  const hasVerdict = event.kind === 'used' || Object.hasOwn(CREDIT, event.verdict);
  return Array.isArray(event.notes) && Array.isArray(event.terms) && hasVerdict && Boolean(Date.parse(event.at));
}

function judgementsIn(events: (FeedbackEvent | UsedEvent)[], isFromRead: boolean): Judgement[] {
  return events.filter(isWellFormed).map((event) => ({
    ...event,
    verdict: event.kind === 'used' ? 'used' : event.verdict,
    at: Date.parse(event.at),
    isFromRead,
  }));
}

/** Read again only when a log has changed. */
function currentLogs(store: Store): NonNullable<typeof known> {
  const files = [...logFiles(store).map((path) => join(store.root, path)), usedByReadsFile(store)];
  const stamp = [store.root, ...files.map(statOf).map((stats) => `${stats?.size} ${stats?.ctimeMs}`)].join();
  if (known?.stamp !== stamp) {
    const committed = judgementsIn(readEvents<FeedbackEvent | UsedEvent>(store, 'feedback', 'used'), false);
    const local = judgementsIn(entriesIn<UsedEvent>(usedByReadsFile(store)), true);
    known = { stamp, judgements: [...committed, ...local], indexes: new Map() };
  }
  return known;
}

/** All machines' judgements of the vault's notes, or with a namespace of a caller's own documents. */
export function judgementsOf(store: Store, namespace = ''): Judgement[] {
  return currentLogs(store).judgements.filter((judgement) => (judgement.namespace ?? '') === namespace);
}

/** The same, by `keyOf` of each note. */
export function judgementsByNote(store: Store, namespace = ''): Map<string, Judgement[]> {
  const { indexes } = currentLogs(store);
  const index = indexes.get(namespace) ?? byNote(judgementsOf(store, namespace));
  // Callers make up namespaces, so those without feedback are not remembered.
  if (index.size > 0) indexes.set(namespace, index);
  return index;
}

/** Lists each entry under every note that it names. */
export function byNote<Entry extends { notes: string[] }>(entries: Entry[]): Map<string, Entry[]> {
  const index = new Map<string, Entry[]>();
  for (const entry of entries) {
    for (const note of entry.notes) {
      const listed = index.get(note);
      if (listed) listed.push(entry);
      else index.set(note, [entry]);
    }
  }
  return index;
}

export function isFavourable({ verdict }: Judgement): boolean {
  return verdict === 'used' || CREDIT[verdict] > 0;
}

/** What a note's judgements add up to. */
export function creditOf(judgements: Judgement[], weightOf: (judgement: Judgement) => number = () => 1): number {
  let ofVerdicts = 0;
  // A pack's id stands for its question, which earns a note credit once however often it is asked.
  const uses = new Map<unknown, number>();
  for (const judgement of judgements) {
    if (judgement.verdict === 'used') uses.set(judgement.conversation ?? judgement.pack, weightOf(judgement));
    else ofVerdicts += CREDIT[judgement.verdict] * weightOf(judgement);
  }
  const ofUses = [...uses.values()].reduce((sum, weight) => sum + CREDIT_OF_A_USE * weight, 0);
  return ofVerdicts + Math.min(ofUses, MOST_CREDIT_OF_USES);
}
