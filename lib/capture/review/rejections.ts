import { FIRST_ANALYZER, tokenize } from '../../engine/text/analyze.ts';
import { timestamp } from '../../store/note/dates.ts';
import type { Properties } from '../../store/note/frontmatter/yaml-values.ts';
import { hashOf } from '../../store/note/note.ts';
import { textsOf } from '../../store/note/properties.ts';
import type { Store } from '../../store/store.ts';
import { type LoggedEvent, logEvents, readEvents } from '../../store/write/events.ts';
import type { Change } from '../../store/write/plan.ts';

interface Rejection extends LoggedEvent {
  kind: 'rejected';
  claim: string;
}

/** The same for texts that differ only in case, punctuation, articles, inflection or headings. It gives no word away. */
export function claimKey(title: string, body: string): string {
  const words = (text: string): string[] =>
    tokenize(text, FIRST_ANALYZER)
      .filter(({ role, term }) => role === 'word' && !/^(?:a|an|the)$/.test(term))
      .map(({ term }) => term);
  return hashOf(words(body.replace(/^#{1,6} .*/gm, '')).join(' ') || words(title).join(' '));
}

/** The text of a precedent changes as its pattern recurs, so it is known by the keys in this property instead. */
export function recurrenceKeys({ recurrence }: Properties): string[] {
  return textsOf(recurrence);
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
