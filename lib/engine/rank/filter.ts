import { nameKey } from '../../base/fold.ts';

/** The filters that local and published search share. Several types or projects mean any; several tags mean all. */
export interface BasicFilter {
  type?: string | string[];
  tag?: string | string[];
  project?: string | string[];
  /** A folder, a file, or a glob with `*`, `**` and `?`. */
  path?: string | string[];
}

export interface Filterable {
  path: string;
  type: string;
  tags: string[];
  project?: string;
}

export function listOf<T>(value: T | T[] | undefined): T[] {
  if (value === undefined) return [];
  return Array.isArray(value) ? value : [value];
}

/** Whether `value` is among `wanted`, ignoring case. Nothing wanted means anything goes. */
export function anyOf(wanted: string | string[] | undefined): (value: string | undefined) => boolean {
  const keys = listOf(wanted).map(nameKey);
  return (value) => keys.length === 0 || keys.includes(nameKey(value ?? ''));
}

export function basicFilter(filter: BasicFilter): (note: Filterable) => boolean {
  const hasType = anyOf(filter.type);
  const hasProject = anyOf(filter.project);
  const tags = listOf(filter.tag).map((tag) => `${nameKey(tag.replace(/^#/, ''))}/`);
  const paths = listOf(filter.path).map(pathMatcher);
  return (note) =>
    hasType(note.type) &&
    hasProject(note.project) &&
    tags.every((wanted) => note.tags.some((tag) => `${nameKey(tag)}/`.startsWith(wanted))) &&
    (paths.length === 0 || paths.some((matches) => matches(note.path)));
}

const WILDCARDS: Record<string, string> = { '**/': '(?:.*/)?', '**': '.*', '*': '[^/]*', '?': '[^/]' };

/** Matches a file, or all below a folder. Brackets are plain characters, since they are common in note names. */
export function pathMatcher(pattern: string): (path: string) => boolean {
  const clean = nameKey(pattern.replaceAll('\\', '/').replace(/^\.?\/+|^\.$|\/+$/g, ''));
  const source = clean.replace(/\*\*\/?|[*?]|[.+^$(){}[\]|]/g, (special) => WILDCARDS[special] ?? `\\${special}`);
  const expression = new RegExp(`^${source}(?:$|/|\\.md$)`, 's');
  return (path) => clean === '' || expression.test(nameKey(path));
}
