import { SheafError } from '../../base/errors.ts';
import { nameKey } from '../../base/fold.ts';
import { anyOf, listOf } from '../../base/lists.ts';
import { type BasicFilter, basicFilter } from '../../engine/rank/filter.ts';
import type { SeenNote } from '../../store/gate/cleared.ts';
import type { View } from '../../store/gate/view.ts';
import type { IndexedNote } from '../../store/index/note-index.ts';
import { trueAt } from '../../store/links/succession.ts';
import { type Period, typedPeriod } from '../../store/note/dates.ts';
import { property, textsOf } from '../../store/note/properties.ts';
import { isCurrent } from '../../store/note/status.ts';
import { type AsOf, dateReaderFor, tellsOf } from '../time/as-of.ts';

export interface Filter extends BasicFilter {
  /** `active` matches every note that is not retired. */
  status?: string | string[];
  /** A date, or an age such as `7d`, compared with when the note was created. Both ends are included. */
  since?: string;
  until?: string;
  /** Frontmatter keys and the value each must have or contain. `*` is any value. */
  where?: Record<string, string | number | boolean>;
  /** Also superseded, retracted and archived notes, and templates. */
  all?: boolean;
  /** What was true on this date, or at a time such as `last March`, by `valid_from`, `valid_to` and what replaced what. */
  asOf?: string;
}

/** A date that the user typed. */
export function periodOf(text: string): Period {
  const period = typedPeriod(text, Date.now());
  if (typeof period === 'object') return period;
  const cause = period === 'ambiguous' ? 'could have the day or the month first' : 'is not a date';
  throw new SheafError(
    'usage',
    `"${text}" ${cause}.`,
    'Write it as 2026-05-31, 2026-05 or 2026, or as an age such as 7d.',
  );
}

/** When a note was written. One that does not say has its file's time. */
export function dateOf(note: IndexedNote, { tree }: View): number {
  return note.created ?? note.updated ?? tree.stampOf(note)?.mtime ?? 0;
}

/** Links compare by their target, so `author=Ada` matches `"[[Ada]]"`, and numbers by their value. */
function comparable(text: string): string {
  const bare = nameKey(text.replace(/^\[\[([^|#]*).*\]\]$|^#/, '$1').trim());
  return /^-?\d+\.\d+$/.test(bare) ? String(Number(bare)) : bare;
}

/** Whether the filter itself says which of the retired notes it wants. */
export function choosesStanding({ all, status, where = {} }: Filter): boolean {
  return Boolean(all) || listOf(status).length > 0 || 'status' in where;
}

/**
 * The filter's notes, as far as they are visible and, unless it asks for them, neither retired nor templates.
 * A caller that takes phrases in `filter.asOf`, or dates in questions, reads them first and passes the result.
 */
export function noteFilter(
  filter: Filter,
  current: View,
  asOf: AsOf | undefined = plainAsOf(filter),
): (number: number) => boolean {
  const { index, canSee, isRestricted } = current;
  const { type, tag, project, path, status, since, until, where = {}, all } = filter;
  const conditions = [type, tag, project, path, status, since, until, Object.keys(where)];
  if (!all && !asOf && conditions.every((condition) => !condition?.length)) {
    return (number) => index.catalog.isInUse(number) && (!isRestricted || canSee(index.note(number)));
  }
  const matches = propertyFilter(filter, current);
  const showsTemplates = all || listOf(type).length > 0 || listOf(path).length > 0;
  const hasStanding = standingTest(filter, current, asOf);
  // One read of all summaries is quicker than one for each candidate.
  index.notes();
  return (number) => {
    if (!canSee(index.note(number))) return false;
    const note = current.note(number);
    if (note.type === 'template' && !showsTemplates) return false;
    return hasStanding(note) && matches(note);
  };
}

function plainAsOf({ asOf }: Filter): AsOf | undefined {
  return asOf ? { moment: periodOf(asOf).end, isLocal: false } : undefined;
}

function standingTest(filter: Filter, current: View, asOf: AsOf | undefined): (note: SeenNote) => boolean {
  if (!asOf) return choosesStanding(filter) ? () => true : isCurrent;
  const { since, moment } = asOf;
  if (since === undefined) return trueAt(current, moment, dateReaderFor(asOf));
  return tellsOf(current, { start: since, end: moment });
}

/** The filter's conditions alone, whatever the note's standing. */
export function propertyFilter(filter: Filter, current: View): (note: SeenNote) => boolean {
  const matchesBasics = basicFilter(filter);
  const isWantedStatus = anyOf(filter.status);
  const from = filter.since ? periodOf(filter.since).start : undefined;
  const to = filter.until ? periodOf(filter.until).end : undefined;
  const values = (note: SeenNote, key: string): string[] => textsOf(property(current.properties(note), key));
  const hasStatus = (note: SeenNote): boolean =>
    isWantedStatus(note.status) ||
    (isWantedStatus('active') && isCurrent(note)) ||
    (!note.status && note.type !== 'template' && values(note, 'status').some(isWantedStatus));
  return (note) =>
    matchesBasics(note) &&
    hasStatus(note) &&
    (from === undefined || dateOf(note, current) >= from) &&
    (to === undefined || dateOf(note, current) < to) &&
    Object.entries(filter.where ?? {}).every(([key, wanted]) =>
      values(note, key).some((value) => wanted === '*' || comparable(value) === comparable(String(wanted))),
    );
}
