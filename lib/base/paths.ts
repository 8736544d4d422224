import { nameKey } from './fold.ts';

const WILDCARDS: Record<string, string> = { '**/': '(?:.*/)?', '**': '.*', '*': '[^/]*', '?': '[^/]' };

/** Matches a file, or all below a folder. Brackets are plain characters, since they are common in note names. */
export function pathMatcher(pattern: string): (path: string) => boolean {
  const clean = nameKey(pattern.replaceAll('\\', '/').replace(/^\.?\/+|^\.$|\/+$/g, ''));
  const source = clean.replace(/\*\*\/?|[*?]|[.+^$(){}[\]|]/g, (special) => WILDCARDS[special] ?? `\\${special}`);
  const expression = new RegExp(`^${source}(?:$|/|\\.mdx?$)`, 's');
  return (path) => clean === '' || expression.test(nameKey(path));
}

export function encodePath(path: string): string {
  return path
    .split('/')
    .map((part) => encodeURIComponent(part).replace(/[()']/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`))
    .join('/');
}

/** Whether `source` is `root`, a file below it, or a record in it. */
export function isAtOrBelow(root: string, source: string): boolean {
  return source === root || (source.startsWith(root) && /[/\\#]/.test(source.slice(root.length - 1, root.length + 1)));
}
