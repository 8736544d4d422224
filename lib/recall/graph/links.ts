import { compareText } from '../../base/fold.ts';
import { lineFinder } from '../../base/lines.ts';
import { findNote } from '../../store/find-note.ts';
import { canSeeAttachment } from '../../store/gate/attachments.ts';
import { openNote } from '../../store/gate/open.ts';
import { edgesOf, resolverOf } from '../../store/links/link-graph.ts';
import { linksOf } from '../../store/note/note.ts';
import type { Store } from '../../store/store.ts';

export interface LinksResult {
  path: string;
  /** `path` is null for a link to no file. `property` names the frontmatter key that holds the link. */
  outgoing: {
    target: string;
    path: string | null;
    anchor?: string;
    embed: boolean;
    line?: number;
    property?: string;
  }[];
  incoming: { path: string; title: string; property?: string }[];
}

export async function links(store: Store, name: string): Promise<LinksResult> {
  const current = await store.current();
  const note = openNote(store, current, await findNote(store, name, current));
  const resolver = resolverOf(current);
  const visible = (path?: string): string | null => {
    if (!path || !current.isRestricted) return path ?? null;
    const number = current.tree.byPath.get(path)?.number ?? -1;
    const isInSight = number < 0 ? canSeeAttachment(current, path) : current.canSee(current.index.note(number));
    return isInSight ? path : null;
  };
  const lineAt = lineFinder(note.text);
  const outgoing = linksOf(note).map((link) => ({
    target: link.target,
    path: visible(resolver.resolve(link, note.path)),
    anchor: link.anchor || undefined,
    embed: link.embed,
    line: link.property ? undefined : lineAt(note.bodyStart + link.start),
    property: link.property,
  }));
  const incoming = new Map<string, LinksResult['incoming'][number]>();
  for (const { from, to, property } of edgesOf(current)) {
    if (to !== note.path || from === to || incoming.has(from)) continue;
    const source = current.noteAt(from);
    if (source && current.canSee(source)) incoming.set(from, { path: from, title: source.title, property });
  }
  return { path: note.path, outgoing, incoming: [...incoming.values()].sort((a, b) => compareText(a.path, b.path)) };
}
