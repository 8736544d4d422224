import { linkSync, mkdirSync, rmdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { attempt } from '../../base/attempt.ts';
import { systemCode } from '../../base/errors.ts';
import { removeEmptyFolders, replaceFile, statOf } from '../system/files.ts';

/** One file's part in a write. Paths are from the vault's folder. */
export interface Step {
  path: string;
  /** Holds the new bytes until they land. A removal has none. */
  temporary?: string;
  /** Where the old file is put, to be looked at before it goes. There is none if no file is expected. */
  aside?: string;
  /** The hash of the old file as the plan knew it. */
  expected?: string;
  movedTo?: string;
}

/**
 * Puts the new files in place and destroys nothing: an editor takes no lock, so each old file is only renamed, and a new
 * one never lands on top of another. It is safe to repeat after a kill.
 */
export function swapFiles(root: string, steps: Step[]): void {
  const writes = steps.filter(({ temporary }) => temporary !== undefined);
  const removals = steps.filter(({ temporary }) => temporary === undefined);
  const standsInTheWay = obstructionTest(removals.length > 0 ? writes : []);
  for (const step of removals.filter(standsInTheWay)) {
    takeAside(root, step);
    removeEmptyFolders(dirname(join(root, step.path)), root);
  }
  for (const step of writes) land(root, step);
  // Last, so that a moved note is never in neither place.
  for (const step of removals) if (!step.movedTo || statOf(join(root, step.movedTo))) takeAside(root, step);
}

export function foldersAbove(path: string): string[] {
  const parts = path.split('/').slice(0, -1);
  return parts.map((_, depth) => parts.slice(0, depth + 1).join('/'));
}

/** A file may have to make way for a folder, a folder for a file, and `note.md` for `Note.md`. */
function obstructionTest(writes: Step[]): (removal: Step) => boolean {
  const files = new Set(writes.map(({ path }) => path.toLowerCase()));
  const folders = new Set([...files].flatMap(foldersAbove));
  return ({ path }) => {
    const key = path.toLowerCase();
    return files.has(key) || folders.has(key) || foldersAbove(key).some((folder) => files.has(folder));
  };
}

/** A symbolic link above it could lead out of the vault. */
function isReachable(root: string, path: string): boolean {
  return foldersAbove(path).every((folder) => statOf(join(root, folder))?.isDirectory() ?? true);
}

function takeAside(root: string, { path, aside }: Step): boolean {
  if (!aside || statOf(join(root, aside)) || !isReachable(root, path)) return false;
  if (statOf(join(root, path))?.isDirectory() !== false) return false;
  try {
    replaceFile(join(root, path), join(root, aside));
    return true;
  } catch (error) {
    if (systemCode(error) === 'ENOENT') return false;
    throw error;
  }
}

/** If something else is in its place, the new file stays where it is. */
function land(root: string, step: Step): void {
  const [file, temporary] = [join(root, step.path), join(root, step.temporary ?? '')];
  if (!statOf(temporary) || !isReachable(root, step.path)) return;
  if (dirname(temporary) !== dirname(file)) mkdirSync(dirname(file), { recursive: true });
  // An empty folder is nobody's work, and git does not know of it.
  if (statOf(file)?.isDirectory()) attempt(() => rmdirSync(file));
  const wasTaken = takeAside(root, step);
  try {
    moveWithoutReplacing(temporary, file);
  } catch (error) {
    if (wasTaken) moveWithoutReplacing(join(root, step.aside ?? ''), file);
    throw error;
  }
}

/** Unlike a rename, a link fails if its name is taken. */
function moveWithoutReplacing(from: string, to: string): void {
  try {
    // On macOS a link to a symbolic link would be one to its target.
    if (!statOf(from)?.isSymbolicLink()) {
      linkSync(from, to);
      rmSync(from);
      return;
    }
  } catch (error) {
    if (systemCode(error) === 'EEXIST') return;
    // FAT and many network disks have no links. There, a look and a rename are the nearest thing.
  }
  if (!statOf(to)) replaceFile(from, to);
}
