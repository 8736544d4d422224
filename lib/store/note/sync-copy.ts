import { MONTHS } from './dates.ts';
import { fileNameOf, folderOf, joinPath } from './paths.ts';

/** What the name of a file-sync tool's conflict copy says. */
export interface SyncCopy {
  /** The path of the file that it is a version of. */
  original: string;
  /** A device or a user, as the tool calls it. */
  machine?: string;
  /** ISO, with no zone: the tools write local time. Dropbox writes only the day. */
  time: string;
}

const day = (between: string): string => `(?<year>\\d{4})${between}(?<month>\\d\\d?|[a-z]{3})${between}(?<day>\\d\\d?)`;
const COMPACT_DAY = '(?<year>\\d{4})(?<month>\\d\\d)(?<day>\\d\\d)';
const clock = (between: string): string => `(?<hour>\\d\\d)${between}(?<minute>\\d\\d)(?:${between}(?<second>\\d\\d))?`;
const MACHINE = '(?<machine>(?:[^()]|\\([^()]*\\))+?)';
/** A second copy of one name gets a number. */
const NUMBER = '(?: \\d{1,3}| \\(\\d{1,3}\\))?';

/** Each has a tool's own words and a date, so that no name that a person would choose is taken for a copy. */
const MARKS = Object.values({
  syncthing: `\\.sync-conflict-${COMPACT_DAY}-${clock('')}(?:-(?<machine>[A-Z0-9]{7})?)?`,
  dropbox: ` \\((?:${MACHINE}['’]s )?conflicted copy ${day('-')}${NUMBER}\\)`,
  nextcloud: ` \\(conflicted copy (?:${MACHINE} )?${day('-')} ${clock('')}\\)`,
  olderOwnCloud: `_conflict-${COMPACT_DAY}-${clock('')}`,
  obsidianSync: ` \\(Conflicted copy (?:${MACHINE} )?${COMPACT_DAY}${clock('')}\\)`,
  seafile: ` \\(SFConflict (?:${MACHINE} )?${day('-')}-${clock('-')}\\)`,
}).map((mark) => new RegExp(`(?<=.)${mark}${NUMBER}(?=\\.)`, 'gi'));

function timeOf({ year, month = '', day = '', hour, minute, second = '00' }: Record<string, string>): string {
  // Seafile's server writes the month's name.
  const named = MONTHS.findIndex((name) => name.startsWith(month.toLowerCase())) + 1;
  const date = `${year}-${String(named || month).padStart(2, '0')}-${day.padStart(2, '0')}`;
  return hour ? `${date}T${hour}:${minute}:${second}` : date;
}

/** Nothing unless Syncthing, Dropbox, Nextcloud, ownCloud, Obsidian Sync or Seafile gave the file this name. */
export function syncCopyAt(path: string): SyncCopy | undefined {
  if (!/conflict/i.test(path)) return undefined;
  const name = fileNameOf(path);
  const [last] = MARKS.flatMap((mark) => [...name.matchAll(mark)]).sort((a, b) => b.index - a.index);
  if (!last?.groups) return undefined;
  const unmarked = joinPath(folderOf(path), name.slice(0, last.index) + name.slice(last.index + last[0].length));
  // A copy can clash in its turn.
  const original = syncCopyAt(unmarked)?.original ?? unmarked;
  return { original, machine: last.groups.machine, time: timeOf(last.groups) };
}
