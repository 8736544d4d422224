import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { asWarning, SheafError } from '../base/errors.ts';
import { nameKey } from '../base/fold.ts';
import { loadNote, readNote, vaultPath } from '../store/find-note.ts';
import { checkMove } from '../store/gate/moves.ts';
import type { View } from '../store/gate/view.ts';
import { innerRepositoryOf } from '../store/git/repository.ts';
import { isCanvasPath, retargetCanvas } from '../store/links/canvas.ts';
import { linkables, notesMentioning, resolverOf } from '../store/links/link-graph.ts';
import { type Move, retarget } from '../store/links/relink.ts';
import { LinkResolver } from '../store/links/resolver.ts';
import { retargetNote } from '../store/links/rewrite-targets.ts';
import type { NoteFile } from '../store/note/note.ts';
import { fileNameOf, isMdxPath, isNotePath, joinPath, safeName } from '../store/note/paths.ts';
import type { Store } from '../store/store.ts';
import { rewrite } from '../store/write/changes.ts';
import type { Change, Written } from '../store/write/plan.ts';
import { write } from '../store/write/write.ts';

export interface MoveResult extends Written {
  path: string;
  from: string;
  /** The other notes, and the canvases, whose links were rewritten. */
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
    assertSameRepository(store, from, to);
    const warnings = await checkMove(store, note, to);
    const after = new LinkResolver(
      linkables(current).map((file) => (file.path === from ? { ...file, path: to } : file)),
    );
    const exists = (path: string): boolean => existsSync(join(store.root, path));
    const planned: Move = { from, to, before: resolverOf(current), after, exists };
    const others = [
      ...noteChanges(store, current, planned),
      ...canvasChanges(store, current, planned, (warning) => warnings.push(warning)),
    ].filter(({ bytes, before }) => before && !bytes?.equals(before));
    return {
      subject: `Move ${from} to ${to}`,
      warnings,
      changes: [
        { path: to, bytes: relinked(note, planned).bytes },
        { path: from, before: note.bytes, movedTo: to },
        ...others,
      ],
      result: { path: to, from, relinked: others.map(({ path }) => path).sort() },
    };
  });
}

/** Only one half of such a move could be committed, and the note would vanish from the other machines. */
function assertSameRepository({ root }: Store, from: string, to: string): void {
  const [source, target] = [from, to].map((path) => innerRepositoryOf(root, path));
  if (target && target !== source)
    throw new SheafError(
      'invalid',
      `${target} is a repository of its own, such as a submodule.`,
      `Copy ${from} there and commit it with git. Then remove it here.`,
    );
}

function relinked(note: NoteFile, planned: Move): Change & { bytes: Buffer } {
  const text = retargetNote(note, (link) => retarget(link, note.path, planned));
  return rewrite(note, text);
}

/** Besides links to the note, its new name can capture links that meant another note. */
function noteChanges(store: Store, current: View, planned: Move): Change[] {
  return notesMentioning(current, (link, path) => retarget(link, path, planned) !== undefined)
    .filter((path) => path !== planned.from)
    .map((path) => relinked(readNote(store, path), planned));
}

/** The index holds nothing of a canvas, so each one is read. */
function canvasChanges(store: Store, { tree }: View, planned: Move, warn: (message: string) => void): Change[] {
  const canvases = tree.paths('attachment').filter(isCanvasPath);
  return canvases.flatMap((path) => {
    try {
      const before = store.read(path);
      const bytes = retargetCanvas(before, {
        file: (file) =>
          planned.before.resolvePath({ target: `/${file}`, kind: 'wiki' }, path) === planned.from
            ? planned.to
            : undefined,
        link: (link) => retarget(link, path, planned),
      });
      return [{ path, before, bytes }];
    } catch (error) {
      warn(`Links in ${path} were not checked. ${asWarning(error, path)}`);
      return [];
    }
  });
}

function destinationOf(store: Store, { tree }: View, from: string, typed: string): string {
  const given = vaultPath(store, typed).replace(/^\.$/, '');
  const isFolder = given.endsWith('/') || tree.byPath.get(given)?.kind === 'folder';
  let path = isNotePath(given) ? given : `${given}.${isMdxPath(from) ? 'mdx' : 'md'}`;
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
