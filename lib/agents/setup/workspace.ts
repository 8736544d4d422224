import {
  accessSync,
  chmodSync,
  constants,
  existsSync,
  lstatSync,
  readlinkSync,
  realpathSync,
  rmdirSync,
  rmSync,
  statSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { readIfPresent, writeAtomically, writeState } from '../../store/system/files.ts';
import { type FileMemo, readRecord, recordFile, type SetupRecord } from './record.ts';

/** Where a write to `path` has to go, even if that file is yet to be made. */
export function targetOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT' || dirname(path) === path) return path;
    const folder = targetOf(dirname(path));
    const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
    return isLink ? targetOf(resolve(folder, readlinkSync(path))) : join(folder, basename(path));
  }
}

/** The agents' files, and the record of what was done to them. A dry run keeps its writes in memory. */
export class Workspace {
  readonly record: SetupRecord = readRecord();
  private readonly staged?: Map<string, Buffer | undefined>;

  constructor(dryRun: boolean) {
    if (dryRun) this.staged = new Map();
  }

  read(file: string): Buffer | undefined {
    const target = targetOf(file);
    return this.staged?.has(target) ? this.staged.get(target) : readIfPresent(target);
  }

  memo(file: string): FileMemo {
    const target = targetOf(file);
    this.record.files[target] ??= { empties: {} };
    return this.record.files[target];
  }

  /** Without bytes it deletes the file. */
  write(file: string, bytes: Buffer | undefined, newMode?: number): void {
    const target = targetOf(file);
    const mode = statSync(target, { throwIfNoEntry: false })?.mode;
    // A rename would get round a read-only file.
    if (mode !== undefined) accessSync(target, constants.W_OK);
    if (this.staged) this.staged.set(target, bytes);
    else if (!bytes) rmSync(target, { force: true });
    else {
      this.noteNewFolders(target);
      writeAtomically(target, bytes, { mode: mode ?? newMode, durable: mode !== undefined });
      // The umask has narrowed it.
      if (mode !== undefined) chmodSync(target, mode);
    }
  }

  /** Keeps the record, and clears away the folders that set-up made and no longer fills. */
  save(): void {
    if (this.staged) return;
    const { record } = this;
    const used = new Set(record.installations.flatMap(({ parts }) => parts.map(({ file }) => targetOf(file))));
    record.files = Object.fromEntries(Object.entries(record.files).filter(([file]) => used.has(file)));
    if (used.size === 0) rmSync(recordFile(), { force: true });
    else this.noteNewFolders(recordFile());
    for (const folder of record.folders.toSorted((a, b) => b.length - a.length)) {
      try {
        rmdirSync(folder);
      } catch {
        // It holds files.
      }
    }
    record.folders = [...new Set(record.folders)].filter(
      (folder) => existsSync(folder) || recordFile().startsWith(folder),
    );
    if (used.size > 0) writeState(recordFile(), record);
  }

  private noteNewFolders(file: string): void {
    for (let folder = dirname(file); !existsSync(folder) && folder !== dirname(folder); folder = dirname(folder))
      this.record.folders.push(folder);
  }
}
