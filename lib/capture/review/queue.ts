import { compareText } from '../../base/fold.ts';
import { anyOf } from '../../base/lists.ts';
import { type Filter, propertyFilter } from '../../recall/search/filter.ts';
import { type ListedNote, listed } from '../../recall/search/listing.ts';
import type { SeenNote } from '../../store/gate/cleared.ts';
import type { View } from '../../store/gate/view.ts';
import type { Properties } from '../../store/note/frontmatter/yaml-values.ts';
import { property, textOf } from '../../store/note/properties.ts';
import type { Summary } from '../../store/note/summary.ts';
import { type ConflictOrigins, originsOf } from './origins.ts';

/**
 * `new`, `changed`, `replacement`: an agent wrote it, changed it, or replaced another with it.
 * `conflict`: the other side of a clash. `proposed`: found automatically. `flagged`: someone called it wrong.
 */
export const REASONS = ['conflict', 'flagged', 'changed', 'replacement', 'new', 'proposed'] as const;
export type Reason = (typeof REASONS)[number];

export interface QueuedNote extends ListedNote {
  reason: Reason;
  /** Who wrote or changed it. */
  author?: string;
  source?: string;
  /** For a conflict: which machine wrote each side, and when. */
  origins?: ConflictOrigins;
}

export interface QueueFilter extends Filter {
  reason?: Reason | Reason[];
  author?: string | string[];
}

export function reasonOf(
  properties: Properties,
  { review, isConflictCopy }: Pick<Summary, 'review' | 'isConflictCopy'>,
): Reason {
  const has = (key: string): boolean => Boolean(property(properties, key));
  if (isConflictCopy || has('conflict_file')) return 'conflict';
  if (has('changed_by')) return 'changed';
  if (has('flagged')) return 'flagged';
  if (review === 'held') return 'proposed';
  return has('supersedes') ? 'replacement' : 'new';
}

export function queued(note: SeenNote, properties: Properties): QueuedNote {
  const author = textOf(properties.changed_by) ?? note.author;
  return {
    ...listed(note),
    reason: reasonOf(properties, note),
    author,
    source: textOf(property(properties, 'source')),
    origins: originsOf(note.path, properties),
  };
}

export function isQueued({ review, status }: Summary): boolean {
  return review !== undefined && status !== 'rejected';
}

/** Conflicts first, then the oldest. */
export function queueOf(current: View, filter: QueueFilter = {}): QueuedNote[] {
  if (current.reader.audience === 'agent') return [];
  const matches = propertyFilter(filter, current);
  const [isReason, isAuthor] = [anyOf(filter.reason), anyOf(filter.author)];
  return current
    .notesAndHeld()
    .filter((note) => isQueued(note) && matches(note))
    .map((note) => queued(note, current.properties(note)))
    .filter(({ reason, author }) => isReason(reason) && isAuthor(author))
    .sort(
      (a, b) =>
        REASONS.indexOf(a.reason) - REASONS.indexOf(b.reason) ||
        compareText(a.created ?? '', b.created ?? '') ||
        compareText(a.path, b.path),
    );
}
