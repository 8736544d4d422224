import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fsyncSync,
  lstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  readlinkSync,
  renameSync,
  rmdirSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { systemCode } from '../../base/errors.ts';

export interface WriteOptions {
  /** Wait until the bytes are on the disk itself. */
  durable?: boolean;
  /** Only the user may read it. */
  private?: boolean;
  mode?: number;
}

const HELD_FILE_ATTEMPTS = 10;
const HELD_FILE_PAUSE = 20;

type Content = string | Uint8Array;

export function temporaryName(): string {
  return `.sheaf-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
}

/** A hidden name beside `file`: on the same disk, so that a rename is atomic, and never taken for a note. */
export function temporaryBeside(file: string): string {
  return join(dirname(file), temporaryName());
}

/** Whether a path is, or lies in, something that `temporaryName` named. */
export function isTemporary(path: string): boolean {
  return /(?:^|\/)\.sheaf-[^/]*\.tmp(?:$|\/)/.test(path);
}

/** On a read-only disk Node reports a missing folder, so the nearest one above is asked for the true cause. */
export function makeFolder(folder: string, mode?: number): void {
  try {
    mkdirSync(folder, { recursive: true, mode });
  } catch (error) {
    if (systemCode(error) === 'ENOENT') accessSync(findUpward(folder, existsSync) ?? folder, constants.W_OK);
    throw error;
  }
}

export function writeNew(file: string, content: Content | Content[], options: WriteOptions = {}): void {
  makeFolder(dirname(file), options.private ? 0o700 : undefined);
  const descriptor = openSync(file, 'wx', options.private ? 0o600 : options.mode);
  try {
    for (const part of Array.isArray(content) ? content : [content]) writeFileSync(descriptor, part);
    if (options.durable) fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Readers see the old file or the new one, never a part. */
export function writeAtomically(file: string, content: Content | Content[], options?: WriteOptions): void {
  const temporary = temporaryBeside(file);
  try {
    writeNew(temporary, content, options);
    replaceFile(temporary, file);
  } catch (error) {
    if (systemCode(error) !== 'ENOTDIR') rmSync(temporary, { force: true });
    throw error;
  }
}

/** Renames over `to`. Windows refuses that while an editor or a virus scanner has the file open, so it tries again. */
export function replaceFile(from: string, to: string): void {
  for (let attempt = 1; ; attempt++) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      const isHeld = process.platform === 'win32' && ['EPERM', 'EBUSY', 'EACCES'].includes(systemCode(error) ?? '');
      if (!isHeld || attempt === HELD_FILE_ATTEMPTS) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, HELD_FILE_PAUSE * attempt);
    }
  }
}

/** Removes a folder and all in it. On Windows it waits, as `replaceFile` does, for a file that is still open. */
export function removeFolder(folder: string): void {
  rmSync(folder, { recursive: true, force: true, maxRetries: process.platform === 'win32' ? HELD_FILE_ATTEMPTS : 0 });
}

/** Removes a file, and the folders below `root` that this leaves empty. */
export function removeWithEmptyFolders(file: string, root: string): void {
  rmSync(file, { force: true });
  removeEmptyFolders(dirname(file), root);
}

/** Removes `start` if it is empty, and so on upwards, short of `root`. */
export function removeEmptyFolders(start: string, root: string): void {
  try {
    for (let folder = start; folder !== root && folder !== process.cwd(); folder = dirname(folder)) rmdirSync(folder);
  } catch {
    // The folder holds other files.
  }
}

export function readIfPresent(file: string): Buffer | undefined {
  try {
    // Making the error for a missing file costs ten times as much as asking first.
    return statSync(file, { throwIfNoEntry: false }) && readFileSync(file);
  } catch (error) {
    if (systemCode(error) === 'ENOENT' || systemCode(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

/** What is at a path, without following a symbolic link. Nothing if a part of the path is missing or is a file. */
export function statOf(file: string): Stats | undefined {
  try {
    return lstatSync(file, { throwIfNoEntry: false });
  } catch (error) {
    if (systemCode(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

/** A file's bytes or a symbolic link's target, as git sees them. Nothing for a folder. */
export function contentOf(file: string): Buffer | undefined {
  const stats = statOf(file);
  if (stats?.isSymbolicLink()) return readlinkSync(file, 'buffer');
  return stats?.isFile() ? readIfPresent(file) : undefined;
}

/** One of Sheaf's own state files. A damaged one counts as missing. */
export function readState<T>(file: string): T | undefined {
  try {
    return JSON.parse(readFileSync(file, 'utf8'));
  } catch {
    return undefined;
  }
}

export function writeState(file: string, value: unknown): void {
  writeAtomically(file, JSON.stringify(value), { private: true });
}

/** The nearest of `folder` and its ancestors for which `test` holds. */
export function findUpward(folder: string, test: (folder: string) => boolean): string | undefined {
  if (test(folder)) return folder;
  return dirname(folder) === folder ? undefined : findUpward(dirname(folder), test);
}
