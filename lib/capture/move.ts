import { existsSync } from 'node:fs';
import { SheafError } from '../base/errors.ts';
import { nameKey } from '../base/fold.ts';
import { loadNote, readNote, vaultPath } from '../store/find-note.ts';
import type { View } from '../store/gate/view.ts';
import { linkables, resolverOf } from '../store/links/link-graph.ts';
import { type Move, relinked, retarget } from '../store/links/relink.ts';
import { LinkResolver } from '../store/links/resolver.ts';
import { fileNameOf, isNotePath, joinPath, safeName } from '../store/note/paths.ts';
import type { Store } from '../store/store.ts';
import { rewrite } from '../store/write/changes.ts';
import type { Written } from '../store/write/plan.ts';
import { write } from '../store/write/write.ts';

export interface MoveResult extends Written {
  path: string;
  from: string;
  /** The other notes whose links were rewritten. */
  relinked: string[];
}

/** Moves a note to a path or into a folder. Links to it and from it follow, in the same commit. */
export function move(store: Store, name: string, destination: string): Promise<MoveResult> {
  return write(store, 'move', destination, async (clean) => {
    const note = await loadNote(store, name);
    const current = await store.current();
    const from = note.path;
    const to = destinationOf(store, current, from, clean);
    if (to === from) return { subject: '', changes: [], result: { path: to, from, relinked: [] } };
    const after = new LinkResolver(
      linkables(current).map((file) => (file.path === from ? { ...file, path: to } : file)),
    );
    const planned: Move = { from, to, before: resolverOf(current), after };
    const others = affectedNotes(current, planned).map((path) => readNote(store, path));
    return {
      subject: `Move ${from} to ${to}`,
      changes: [
        { path: to, bytes: rewrite(note, relinked(note, planned)).bytes },
        { path: from, before: note.bytes, movedTo: to },
        ...others.map((other) => rewrite(other, relinked(other, planned))),
      ],
      result: { path: to, from, relinked: others.map(({ path }) => path).sort() },
    };
  });
}

/** Besides links to the note, its new name can capture links that meant another note. */
function affectedNotes({ index }: View, planned: Move): string[] {
  return index.links().flatMap(([number, links]) => {
    const path = index.catalog.path(number);
    const isAffected =
      path !== planned.from && links.some(([target, kind]) => retarget({ target, kind }, path, planned) !== undefined);
    return isAffected ? [path] : [];
  });
}

function destinationOf(store: Store, { tree }: View, from: string, typed: string): string {
  const given = vaultPath(store, typed).replace(/^\.$/, '');
  const isFolder = given.endsWith('/') || tree.byPath.get(given)?.kind === 'folder';
  let path = isNotePath(given) ? given : `${given}.md`;
  if (isFolder) path = joinPath(given.replace(/\/+$/, ''), fileNameOf(from));
  const file = store.fileOf(path);
  const kept = new Set(from.split('/'));
  const unsafe = path.split('/').find((part, depth, parts) => {
    const exists = kept.has(part) || tree.byPath.has(parts.slice(0, depth + 1).join('/'));
    return !exists && safeName(part) !== part.normalize('NFC');
  });
  if (unsafe) {
    throw new SheafError(
      'invalid',
      `"${unsafe}" is not a name that all systems and wikilinks accept.`,
      `Use "${safeName(unsafe)}".`,
    );
  }
  const clash = tree.entries.find((entry) => entry.path !== from && nameKey(entry.path) === nameKey(path));
  if (clash || (nameKey(path) !== nameKey(from) && existsSync(file))) {
    throw new SheafError(
      'exists',
      `${clash?.path ?? path} already exists.`,
      'Choose another name, or remove that note first.',
    );
  }
  return path;
}
