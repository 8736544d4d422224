import { posix } from 'node:path';
import { retargetHead } from '../note/frontmatter/head-links.ts';
import type { Link } from '../note/markdown/links.ts';
import type { Note } from '../note/note.ts';
import { folderOf, isNotePath, withoutExtension } from '../note/paths.ts';
import { type Splice, splice } from '../note/ranges.ts';
import type { LinkResolver, LinkTarget } from './resolver.ts';

export interface Move {
  from: string;
  to: string;
  before: LinkResolver;
  after: LinkResolver;
}

/** The target that keeps a link in `source` pointing at the same file after the move, if it has to change. */
export function retarget(link: LinkTarget, source: string, { from, to, before, after }: Move): string | undefined {
  const moved = (path: string): string => (path === from ? to : path);
  const byPath = before.resolvePath(link, source);
  const old = link.target === '' ? undefined : (byPath ?? before.resolve(link, source));
  if (!old) return undefined;
  const wanted = moved(old);
  const now = byPath ? after.resolvePath(link, moved(source)) : after.resolve(link, moved(source));
  // Obsidian finds a markdown link's file by name alone, but other readers need the true relative path.
  const wasRelative = link.kind === 'markdown' && posix.join(folderOf(source), link.target) === old;
  if (now === wanted && !(wasRelative && (old === from || source === from))) return undefined;

  const relative = posix.relative(`/${folderOf(moved(source))}`, `/${wanted}`);
  const dotted = relative.startsWith('../') ? relative : `./${relative}`;
  let target = link.target.startsWith('./') ? dotted : relative;
  if (link.target.startsWith('/')) target = `/${wanted}`;
  else if (link.kind === 'wiki' && link.target.startsWith('.')) target = dotted;
  else if (link.kind === 'wiki') target = link.target.includes('/') ? wanted : after.shortestName(wanted);
  const bare = withoutExtension(target);
  const written = isNotePath(link.target) ? bare + wanted.slice(withoutExtension(wanted).length) : bare;
  return written === link.target ? undefined : written;
}

/** The note's text with the links that the move affects rewritten, in its body and its properties. */
export function relinked(note: Note, move: Move): string {
  const rewrite = (link: Link, offset: number, escapeText: (target: string) => string): Splice[] => {
    const target = retarget(link, note.path, move);
    const { start, end } = link.targetRange;
    return target === undefined ? [] : [{ start: offset + start, end: offset + end, text: escapeText(target) }];
  };
  const inBody = note.outline.links.flatMap((link) =>
    rewrite(link, note.bodyStart, (target) => {
      const isBare = link.kind === 'markdown' && note.body[link.targetRange.start - 1] !== '<';
      return isBare
        ? target.replace(/[ %()<>#?]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`)
        : target;
    }),
  );
  const inProperties = retargetHead(note, (link) => retarget(link, note.path, move));
  return splice(note.text, [...inProperties, ...inBody]);
}
