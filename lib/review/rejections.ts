import { timestamp } from '../note/dates.ts';
import { hashOf } from '../note/note.ts';
import { tokenize } from '../text/analyze.ts';
import { type LoggedEvent, logEvents, readEvents } from '../vault/events.ts';
import type { Store } from '../vault/store.ts';
import type { Change } from '../vault/write.ts';

interface Rejection extends LoggedEvent {
  kind: 'rejected';
  claim: string;
}

/** The same for texts that differ only in case, punctuation, articles, inflection or headings. It gives no word away. */
export function claimKey(title: string, body: string): string {
  const words = (text: string): string[] =>
    tokenize(text)
      .filter(({ role, term }) => role === 'word' && !/^(?:a|an|the)$/.test(term))
      .map(({ term }) => term);
  return hashOf(words(body.replace(/^#{1,6} .*/gm, '')).join(' ') || words(title).join(' '));
}

export function rejectedClaims(store: Store): Set<string> {
  return new Set(readEvents<Rejection>(store, 'rejected').map(({ claim }) => claim));
}

export function logRejections(store: Store, claims: string[]): Change {
  return logEvents(
    store,
    claims.map((claim): Rejection => ({ kind: 'rejected', at: timestamp(), claim })),
  );
}
