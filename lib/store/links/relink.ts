import { posix } from 'node:path';
import { folderOf, isMdxPath, isNotePath, withoutExtension } from '../note/paths.ts';
import type { LinkResolver, LinkTarget } from './resolver.ts';

export interface Move {
  from: string;
  to: string;
  before: LinkResolver;
  after: LinkResolver;
  /** Whether anything is on disk at a path from the vault's root. */
  exists(path: string): boolean;
}

/** The target that keeps a link in `source` pointing at the same file after the move, if it has to change. */
export function retarget(link: LinkTarget, source: string, move: Move): string | undefined {
  const { from, to, before, after } = move;
  const moved = (path: string): string => (path === from ? to : path);
  const byPath = before.resolvePath(link, source);
  const old = link.target === '' ? undefined : (byPath ?? before.resolve(link, source));
  if (!old) return source === from ? rebased(link, move) : undefined;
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
  const needsExtension = isMdxPath(wanted) && after.resolvePath({ ...link, target: bare }, moved(source)) !== wanted;
  const written =
    isNotePath(link.target) || needsExtension ? bare + wanted.slice(withoutExtension(wanted).length) : bare;
  return written === link.target ? undefined : written;
}

/** A relative address of something that Sheaf does not index, such as a folder or a file outside the vault. */
function rebased({ target, kind }: LinkTarget, { from, to, exists }: Move): string | undefined {
  const isRelative = kind === 'markdown' && target !== '' && !target.startsWith('/');
  const path = posix.join(folderOf(from), target);
  if (!isRelative || folderOf(from) === folderOf(to) || !exists(path)) return undefined;
  // A folder for each `..`, so that a path which leaves the vault does not stop at the root.
  const root = '/\0'.repeat(path.split('/').length);
  const relative = posix.relative(posix.join(root, folderOf(to)), posix.join(root, path)) || '.';
  return target.endsWith('/') ? `${relative}/` : relative;
}
