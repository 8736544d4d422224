import { posix } from 'node:path';
import { compareText, nameKey } from '../../base/fold.ts';
import { fileNameOf, folderOf, isMdxPath, isNotePath, withoutExtension } from '../note/paths.ts';

export interface Linkable {
  path: string;
  title?: string;
  aliases?: string[];
}

export interface LinkTarget {
  target: string;
  kind: 'wiki' | 'markdown';
}

/** Whether a link can mean a note: it is neither a picture or the like, nor an address from a site's root. */
export function isVaultLink([target, kind]: [string, LinkTarget['kind'], ...unknown[]]): boolean {
  if (isNotePath(target)) return true;
  return kind === 'wiki' ? !/\.(?:png|jpe?g|gif|svg|webp|pdf|base)$/i.test(target) : !/^\/|\.\w{2,4}$/.test(target);
}

function addTo(groups: Map<string, string[]>, name: string, path: string): void {
  const key = nameKey(name);
  const group = groups.get(key);
  if (group) group.push(path);
  else groups.set(key, [path]);
}

/** Finds the file that a link means, as Obsidian does. Case does not count, and a near match is no match. */
export class LinkResolver {
  private readonly byPath = new Map<string, string[]>();
  private readonly byFileName = new Map<string, string[]>();
  private readonly byAlias = new Map<string, string[]>();
  private readonly byTitle = new Map<string, string[]>();

  constructor(files: Iterable<Linkable>) {
    for (const { path, title, aliases = [] } of files) {
      addTo(this.byPath, withoutExtension(path), path);
      addTo(this.byFileName, withoutExtension(fileNameOf(path)), path);
      for (const alias of aliases) addTo(this.byAlias, alias, path);
      if (title) addTo(this.byTitle, title, path);
    }
  }

  resolve(link: LinkTarget, from: string): string | undefined {
    const byPath = this.resolvePath(link, from);
    if (byPath || link.kind !== 'wiki') return byPath;
    const key = nameKey(link.target);
    return nearest(this.byAlias.get(key) ?? this.byTitle.get(key) ?? [], from);
  }

  /** Resolves by path or file name alone, which is all that Obsidian itself follows. */
  resolvePath({ target, kind }: LinkTarget, from: string): string | undefined {
    if (target === '') return from;
    const name = withoutExtension(target);
    const extension = target.slice(name.length).toLowerCase();
    const at = (path: string): string | undefined => this.at(path, kind, extension);
    if (name.startsWith('/')) return at(name.slice(1));
    const beside = (): string | undefined => at(posix.join(folderOf(from), name));
    if (/^\.\.?(?:\/|$)/.test(name)) return beside();
    const exact = kind === 'wiki' ? (at(name) ?? beside()) : (beside() ?? at(name));
    if (exact) return exact;
    const named = this.byFileName.get(nameKey(fileNameOf(name))) ?? [];
    const ending = `/${nameKey(name)}`;
    const fitting = name.includes('/')
      ? named.filter((path) => nameKey(withoutExtension(path)).endsWith(ending))
      : named;
    return nearest(preferring(extension, fitting), from);
  }

  private at(path: string, kind: LinkTarget['kind'], extension: string): string | undefined {
    const key = nameKey(path).replace(/\/$/, '');
    const folderPage = (): string[] | undefined => this.byPath.get(`${key}/index`) ?? this.byPath.get(`${key}/readme`);
    const found = this.byPath.get(key) ?? (kind === 'markdown' ? folderPage() : undefined);
    if (!found || found.length === 1) return found?.[0];
    const sorted = preferring(extension, found).toSorted();
    return sorted.find((candidate) => withoutExtension(candidate) === path) ?? sorted[0];
  }

  /** What to write inside `[[ ]]` for a file: its name if no other file has it, else its path. */
  shortestName(path: string): string {
    const name = withoutExtension(fileNameOf(path));
    return (this.byFileName.get(nameKey(name))?.length ?? 0) > 1 ? withoutExtension(path) : name;
  }
}

/** Of `a.md` and `a.mdx`, the one with the extension that the link gives, and without one the first. */
function preferring(extension: string, candidates: string[]): string[] {
  if (candidates.length < 2) return candidates;
  const fitting = candidates.filter((path) => (extension ? path.toLowerCase().endsWith(extension) : !isMdxPath(path)));
  return fitting.length > 0 ? fitting : candidates;
}

/** The candidate that shares the most folders with `from`, then the shortest. */
function nearest(candidates: string[], from: string): string | undefined {
  if (candidates.length < 2) return candidates[0];
  const shared = (path: string): number => {
    let folders = 0;
    for (let at = 0; at < path.length && path[at] === from[at]; at++) if (path[at] === '/') folders++;
    return folders;
  };
  return candidates.reduce((best, path) =>
    (shared(best) - shared(path) || path.length - best.length || compareText(path, best)) < 0 ? path : best,
  );
}
