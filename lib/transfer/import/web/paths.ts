import { pathMatcher } from '../../../base/paths.ts';
import { hashOf } from '../../../store/note/note.ts';
import { safeName } from '../../../store/note/paths.ts';
import type { ImportOptions } from '../reader.ts';

/** A URL's path as a person would type it, without the leading slash. */
export function pathOf(url: string): string {
  const path = new URL(url).pathname.slice(1);
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

export function urlFilter({ include = [], exclude = [] }: ImportOptions): (url: string) => boolean {
  const [wanted, unwanted] = [include.map(pathMatcher), exclude.map(pathMatcher)];
  return (url) => {
    const path = pathOf(url);
    return (
      (wanted.length === 0 || wanted.some((matches) => matches(path))) && !unwanted.some((matches) => matches(path))
    );
  };
}

export function tagsFor(url: string, { tagPaths = {} }: ImportOptions): string[] {
  return Object.entries(tagPaths)
    .filter(([glob]) => pathMatcher(glob)(pathOf(url)))
    .map(([, tag]) => tag);
}

export function notePathOf(url: string): string {
  const stem = pathOf(url).replace(/(?:\.x?html?|\.mdx?|\.txt|\.pdf|\.docx)+$|\/+$/i, '') || 'index';
  const { search } = new URL(url);
  return `${stem.split('/').filter(Boolean).map(safeName).join('/')}${search && ` ${hashOf(search).slice(0, 6)}`}.md`;
}
