import type { Origin } from '../../store/merge/conflict-copy.ts';
import type { Properties } from '../../store/note/frontmatter/yaml-values.ts';
import { textOf } from '../../store/note/properties.ts';
import { syncCopyAt } from '../../store/note/sync-copy.ts';

/** Who wrote each side of a conflict and when, as far as that is known. */
export interface ConflictOrigins {
  inPlace?: Partial<Origin>;
  inCopy?: Partial<Origin>;
  /** Of several clashes in the file, some went the other way, so each version holds text from both. */
  isMixed?: boolean;
  /** All that in one line, for a person. */
  description: string;
}

/** `2026-03-01T10:15:00Z` as `2026-03-01 10:15 UTC`. The time stays in the zone that it was written in. */
function readable(time: string): string {
  const [, day, clock, zone] = /^(.{10})T(\d\d:\d\d)[\d:.]*(.*)$/.exec(time) ?? [];
  return day ? [day, clock, zone === 'Z' ? 'UTC' : zone].filter(Boolean).join(' ') : time;
}

function describe({ machine, time }: Partial<Origin> = {}): string {
  return [machine, time && readable(time)].filter(Boolean).join(', ') || 'unknown';
}

export function originsOf(path: string, properties: Properties): ConflictOrigins | undefined {
  const named = syncCopyAt(path);
  if (named)
    return {
      inCopy: { machine: named.machine, time: named.time },
      description: `a file-sync tool's copy: ${describe(named)}`,
    };
  const [inPlace, inCopy] = ['conflict_kept', 'conflict'].map((prefix) => {
    const [machine, time] = [textOf(properties[`${prefix}_machine`]), textOf(properties[`${prefix}_time`])];
    return machine || time ? { machine, time } : undefined;
  });
  if (!inPlace && !inCopy) return undefined;
  const isMixed = properties.conflict_mixed === true || undefined;
  const description = isMixed
    ? `each version holds text from ${describe(inPlace)} and from ${describe(inCopy)}`
    : `in place: ${describe(inPlace)} · copy: ${describe(inCopy)}`;
  return { inPlace, inCopy, isMixed, description };
}
