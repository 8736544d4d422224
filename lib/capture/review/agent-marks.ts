import { SheafError } from '../../base/errors.ts';
import type { Properties } from '../../store/note/frontmatter/yaml-values.ts';
import type { Note } from '../../store/note/note.ts';
import type { Store } from '../../store/store.ts';

/** Keys that decide or carry out a review. */
const RESERVED = /^(?:review|changed_by|flagged|author|conflict_\w+|supersedes|retire|superseded_by|previous_status)$/i;

export function assertMaySet(store: Store, properties: Properties): void {
  const key = store.access.agent ? Object.keys(properties).find((name) => RESERVED.test(name)) : undefined;
  if (key) throw new SheafError('forbidden', `Only a person may set "${key}".`, 'Leave that key out.');
}

async function needsReview(store: Store): Promise<boolean> {
  return Boolean(store.access.agent) && (store.access.alwaysReviewed || (await store.config()).review !== 'off');
}

/** The properties that say that an agent wrote a new note. */
export async function marksForNew(store: Store): Promise<Properties> {
  return store.access.agent ? { author: store.actor, review: (await needsReview(store)) ? 'pending' : undefined } : {};
}

/** The properties that send an agent's change of an approved note to review. */
export async function marksForChange(store: Store, { summary }: Note): Promise<Properties> {
  return !summary.review && (await needsReview(store)) ? { review: 'pending', changed_by: store.actor } : {};
}

export function withoutReserved(store: Store, properties: Properties): Properties {
  return store.access.agent
    ? Object.fromEntries(Object.entries(properties).filter(([key]) => !RESERVED.test(key)))
    : properties;
}
