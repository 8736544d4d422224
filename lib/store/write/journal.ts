import { rmSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { attempt } from '../../base/attempt.ts';
import { readIfPresent, readState, removeEmptyFolders, removeFolder, writeNew, writeState } from '../system/files.ts';
import type { Step } from './swap.ts';

/** The move of a branch that a pull's files belong to. */
export interface Checkout {
  from?: string;
  to: string;
  /** Paths that a sparse checkout keeps off the disk. */
  sparse: string[];
}

export interface JournalStep extends Step {
  /** Where the expected bytes are in the write's `bases`. */
  base?: [start: number, end: number];
  /** The hash of what was found aside and dealt with, or empty if nothing was there. */
  seen?: string;
}

/** One operation that is not yet whole on disk and in git. */
export interface PendingWrite {
  /** `preparing` can only be undone, `applying` only be finished, and `written` lacks just what is named below. */
  stage: 'preparing' | 'applying' | 'written';
  steps: JournalStep[];
  /** Of the commit that is still to be made. */
  message?: string;
  /** Set until the branch has moved. */
  checkout?: Checkout;
  /** A file in the state folder with the text that the plan started from, by which a later hand edit can be merged. */
  bases?: string;
  /** A folder in the work tree that holds its temporary files. */
  folder?: string;
}

/** As the first release wrote it, which did not know what it was replacing. Its unfinished files are dropped. */
interface FirstPendingWrite extends Pick<PendingWrite, 'stage' | 'message'> {
  files: [path: string, temporary?: string][];
}

/** The record that lets the next process finish what a failed or killed one began. Change it only under the lock. */
export class Journal {
  private readonly root: string;
  private readonly stateFolder: string;
  private readonly file: string;
  pending: PendingWrite[];

  constructor(root: string, stateFolder: string) {
    this.root = root;
    this.stateFolder = stateFolder;
    this.file = join(stateFolder, 'journal.json');
    const saved = readState<(PendingWrite | FirstPendingWrite)[]>(this.file) ?? [];
    this.pending = saved.map((write) => ('files' in write ? this.upgraded(write) : write));
  }

  private upgraded({ stage, message, files }: FirstPendingWrite): PendingWrite {
    const steps = files.map(([path, temporary]) => ({
      path,
      temporary: temporary && relative(this.root, temporary),
      seen: '',
    }));
    return { stage: stage === 'preparing' ? stage : 'written', message, steps };
  }

  /** The writes that are on disk but not in git. */
  owed(): PendingWrite[] {
    return this.pending.filter(({ message }) => message !== undefined);
  }

  record(write: PendingWrite, stage: PendingWrite['stage']): void {
    write.stage = stage;
    if (!this.pending.includes(write)) this.pending.push(write);
    this.save();
  }

  saveBases(write: PendingWrite, bases: Map<JournalStep, Buffer>): void {
    if (bases.size === 0 || !write.bases) return;
    let end = 0;
    for (const [step, bytes] of bases) {
      step.base = [end, end + bytes.length];
      end += bytes.length;
    }
    writeNew(join(this.stateFolder, write.bases), [...bases.values()], { private: true });
  }

  readBases({ bases }: PendingWrite): Buffer {
    return (bases ? readIfPresent(join(this.stateFolder, bases)) : undefined) ?? Buffer.alloc(0);
  }

  /** For a write that has replaced nothing yet. */
  undo(write: PendingWrite): void {
    this.removeOwnFiles(write);
    this.pending = this.pending.filter((other) => other !== write);
    this.save();
  }

  /** Removes what these writes took aside, all of which must have been looked at, and forgets those that owe nothing. */
  cleanUp(writes: PendingWrite[]): void {
    if (writes.length === 0) return;
    for (const write of writes) {
      this.removeOwnFiles(write);
      write.steps = write.steps.map(({ path, movedTo }) => ({ path, movedTo, seen: '' }));
    }
    this.pending = this.pending.filter((write) => write.message || write.checkout || !writes.includes(write));
    this.save();
  }

  private removeOwnFiles({ steps, bases, folder }: PendingWrite): void {
    if (folder) removeFolder(join(this.root, folder));
    for (const { path, temporary, aside } of steps) {
      for (const own of folder ? [] : [temporary, aside])
        if (own) attempt(() => rmSync(join(this.root, own), { force: true }));
      if (aside && !temporary) removeEmptyFolders(dirname(join(this.root, path)), this.root);
    }
    if (bases) rmSync(join(this.stateFolder, bases), { force: true });
  }

  private save(): void {
    if (this.pending.length > 0) writeState(this.file, this.pending);
    else rmSync(this.file, { force: true });
  }
}

export function newBasesName(): string {
  return `bases-${process.pid}-${Math.random().toString(36).slice(2)}`;
}
