import { nameKey } from '../../base/fold.ts';
import { anyOf, listOf } from '../../base/lists.ts';
import { pathMatcher } from '../../base/paths.ts';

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
