import { existsSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { readState, removeWithEmptyFolders, replaceFile, writeState } from '../system/files.ts';

/** One operation that has not reached git yet. */
export interface PendingWrite {
  message: string;
  /** Each path, and the temporary file beside it that holds its new bytes; none for a removal. */
  files: [path: string, temporary?: string][];
  /** `preparing` can only be undone, `applying` only be finished, and `written` lacks just its commit. */
  stage: 'preparing' | 'applying' | 'written';
}

/** The record that lets the next process finish what a failed or killed one began. Change it only under the lock. */
export class Journal {
  private readonly root: string;
  private readonly file: string;
  pending: PendingWrite[];

  constructor(root: string, stateFolder: string) {
    this.root = root;
    this.file = join(stateFolder, 'journal.json');
    this.pending = readState<PendingWrite[]>(this.file) ?? [];
  }

  record(write: PendingWrite, stage: PendingWrite['stage']): void {
    write.stage = stage;
    if (!this.pending.includes(write)) this.pending.push(write);
    writeState(this.file, this.pending);
  }

  drop(write: PendingWrite): void {
    this.pending = this.pending.filter((other) => other !== write);
    if (this.pending.length > 0) writeState(this.file, this.pending);
    else rmSync(this.file, { force: true });
  }

  /** Leaves every interrupted operation either undone or whole on disk. */
  recover(): void {
    for (const write of this.pending) {
      if (write.stage === 'preparing') this.undo(write);
      if (write.stage === 'applying') this.apply(write);
    }
  }

  undo(write: PendingWrite): void {
    for (const [, temporary] of write.files) {
      if (temporary && existsSync(temporary)) rmSync(temporary);
    }
    this.drop(write);
  }

  /** Safe to repeat. New files come first, so that a moved note is never in neither place. */
  apply(write: PendingWrite): void {
    for (const [path, temporary] of write.files) {
      if (temporary && existsSync(temporary)) replaceFile(temporary, join(this.root, path));
    }
    const written = new Set(write.files.flatMap(([path, temporary]) => (temporary ? [path.toLowerCase()] : [])));
    for (const [path, temporary] of write.files) {
      if (temporary) continue;
      if (written.has(path.toLowerCase())) this.removeOldSpelling(write, path);
      else removeWithEmptyFolders(join(this.root, path), this.root);
    }
    this.record(write, 'written');
  }

  /** Where case does not count, `note.md` and `Note.md` are one file, and deleting the old name would delete the new. */
  private removeOldSpelling(write: PendingWrite, path: string): void {
    const [newPath = path] =
      write.files.find(([other]) => other !== path && other.toLowerCase() === path.toLowerCase()) ?? [];
    const [old, moved] = [join(this.root, path), join(this.root, newPath)];
    if (!existsSync(old)) return;
    if (statSync(old).ino === statSync(moved).ino) replaceFile(old, moved);
    else removeWithEmptyFolders(old, this.root);
  }
}
