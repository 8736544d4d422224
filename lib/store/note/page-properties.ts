import type { Properties } from './frontmatter/yaml-values.ts';
import { matchEnd } from './markdown/link-syntax.ts';
import type { Range } from './ranges.ts';

/** Logseq's `key:: value` lines at the top of a body. They stay in the body, so edits and merges treat them as text. */
export interface PageProperties {
  values: Properties;
  /** The lines of the title, the aliases and the tags, which are shown and searched in their own places. */
  namingLines: Range[];
}

const KEY = '[\\p{L}.*+!_?$%&=-][\\p{L}\\p{N}\\p{M}.*+!_?$%&=-]{0,99}';
const ENTRY = `(?<key>${KEY})::(?:[^\\S\\n](?<value>[^\\n]*))?(?=\\n|$)`;
const BARE_LINE = new RegExp(`[ \\t]*${ENTRY}`, 'uy');
/** The first block may have a bullet, like every other. */
const FIRST_LINE = new RegExp(`(?:[-*] +)?${ENTRY}`, 'uy');
const LEADING_SPACE = /\s*/y;

const NAMING_KEYS = new Set(['title', 'alias', 'tags']);
/** `[[a, b]]`, or anything up to a comma or the next reference. */
const LIST_ITEM = /#?\[\[[^[\]]+\]\]|[^,，\s](?:(?!\s#|\[\[)[^,，])*/g;
const REFERENCE = /^#?\[\[(.*)\]\]$/;
/** Sheaf acts on these, and an agent may not set all of them, so they count only in frontmatter. */
const ACTING_KEYS = new Set(
  'id project status review flagged pinned importance confidence source repo cites queries supersedes keep retire'.split(
    ' ',
  ),
);

function readValue(key: string, written: string): string | string[] {
  const quoted = /^"(.*)"$/s.exec(written)?.[1];
  if (key !== 'alias' && key !== 'tags') return quoted ?? written;
  return quoted ? [quoted] : (written.match(LIST_ITEM) ?? []).map((item) => item.trim());
}

/** `visible` is a body whose hidden parts are blanked. Keys are in lower case, with `-` for `_`, as in Logseq. */
export function readPageProperties(visible: string): PageProperties {
  const entries: [string, unknown][] = [];
  const namingLines: Range[] = [];
  let start = matchEnd(LEADING_SPACE, visible, 0) ?? 0;
  for (let line = FIRST_LINE; ; line = BARE_LINE) {
    line.lastIndex = start;
    const groups = line.exec(visible)?.groups;
    if (!groups) return { values: Object.fromEntries(entries), namingLines };
    const key = (groups.key ?? '').toLowerCase().replaceAll('_', '-');
    const written = (groups.value ?? '').replace(/\s+/g, ' ').trim();
    if (written !== '' && !ACTING_KEYS.has(key)) entries.push([key, readValue(key, written)]);
    if (NAMING_KEYS.has(key)) namingLines.push({ start, end: line.lastIndex });
    start = line.lastIndex + 1;
  }
}

/** The page that `[[a]]`, `#[[a]]`, `#a` or `a` names. */
export function pageNameOf(reference: string): string {
  return REFERENCE.exec(reference)?.[1] ?? reference.replace(/^#/, '');
}

/** Both kinds of properties together. Where they share a key, the frontmatter wins. */
export function withPageProperties(properties: Properties, { values }: PageProperties): Properties {
  const entries = Object.entries(values);
  if (entries.length === 0) return properties;
  const keys = new Set(Object.keys(properties).map((key) => key.toLowerCase()));
  return { ...properties, ...Object.fromEntries(entries.filter(([key]) => !keys.has(key))) };
}
