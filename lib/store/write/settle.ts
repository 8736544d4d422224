import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { FileTree } from '../index/file-tree.ts';
import { mergeFile } from '../merge/file.ts';
import { noteIdOf } from '../merge/note-id.ts';
import { hashOf } from '../note/note.ts';
import { freePath } from '../note/paths.ts';
import { contentOf, statOf } from '../system/files.ts';
import type { JournalStep, PendingWrite } from './journal.ts';
import type { Change } from './plan.ts';
import { foldersAbove } from './swap.ts';
import type { Writer } from './writer.ts';

/** An editor empties a file just before it writes it. */
const WRITE_PAUSE = 100;
const NOTHING = Buffer.alloc(0);

/** Plans what keeps the edits that these steps met. `seen` has the hash of what each had taken aside. */
export async function settle(
  writer: Writer,
  write: PendingWrite,
  steps: JournalStep[],
): Promise<{ changes: Change[]; seen: Map<JournalStep, string> }> {
  const { root } = writer.store;
  const isEmpty = (name?: string): boolean => name !== undefined && statOf(join(root, name))?.size === 0;
  if (steps.some(({ path, aside }) => isEmpty(path) || isEmpty(aside))) await sleep(WRITE_PAUSE);
  const settlement = new Settlement(writer, write);
  const seen = new Map(steps.map((step) => [step, settlement.add(step)]));
  return { changes: settlement.changes(), seen };
}

/** A program that appends makes the file anew if it is missing for an instant, and then holds only the new lines. */
function isOnlyAppendix(bytes: Buffer, base: Buffer): boolean {
  const known = new Set(base.toString().split(/\r?\n/).filter(Boolean));
  return (
    !base.includes(0) &&
    !bytes
      .toString()
      .split(/\r?\n/)
      .some((line) => known.has(line))
  );
}

class Settlement {
  private readonly writer: Writer;
  private readonly write: PendingWrite;
  private readonly bases: Buffer;
  private readonly planned = new Map<string, Change>();
  private notes?: { path: string; bytes?: Buffer; id?: string }[];

  constructor(writer: Writer, write: PendingWrite) {
    this.writer = writer;
    this.write = write;
    this.bases = writer.journal.readBases(write);
  }

  changes(): Change[] {
    const isReal = ({ bytes, before }: Change): boolean => (bytes && before ? !bytes.equals(before) : bytes !== before);
    return [...this.planned.values()].filter(isReal);
  }

  add(step: JournalStep): string {
    const taken = this.onDisk(step.aside);
    const waiting = step.seen === undefined ? this.onDisk(step.temporary) : undefined;
    if (waiting) this.placeBesideNewcomer(step, waiting);
    if (taken && hashOf(taken) !== (step.seen || step.expected)) this.keepEdit(step, taken);
    else if (!taken && !waiting && step.aside) this.followRename(step);
    return taken ? hashOf(taken) : '';
  }

  /** Someone made a file under this name before the new one could land. */
  private placeBesideNewcomer(step: JournalStep, ours: Buffer): void {
    const { path } = step;
    const theirs = this.current(path);
    if (theirs?.equals(ours)) return;
    if (!theirs || (!step.expected && !this.holdsSameNote(path, ours))) {
      this.writer.warn(
        `Something else took the name ${path} just now, so Sheaf's file is ${this.placeFreely(path, ours)}.`,
      );
      return;
    }
    const base = this.baseOf(step);
    if (step.expected && isOnlyAppendix(theirs, base)) this.set(path, Buffer.concat([base, theirs]));
    this.merge(path, base, ours);
  }

  /** The file that was taken aside was not the one that the plan knew. */
  private keepEdit(step: JournalStep, edited: Buffer): void {
    const savedAgain = this.holdsSameNote(step.path, edited) ? step.path : undefined;
    const home = step.temporary ? step.path : (this.destinationOf(step) ?? savedAgain);
    if (home && this.current(home)) this.merge(home, this.baseOf(step), edited);
    else
      this.writer.warn(
        `${step.path} was edited while Sheaf was changing it, and is kept as ${this.placeFreely(step.path, edited)}.`,
      );
  }

  /** The file was gone. If it was renamed, there must not be two of it; if it was deleted, an edit beats that. */
  private followRename(step: JournalStep): void {
    const home = step.temporary ? step.path : this.destinationOf(step);
    const ours = home === undefined ? undefined : this.current(home);
    if (!home || !ours) return;
    const base = this.baseOf(step);
    const renamed = this.findRenamed(step.path, base);
    if (!renamed) {
      this.writer.warn(`${step.path} was deleted while Sheaf was changing it, and is back as ${home}.`);
      return;
    }
    // Other notes already link to where a move was taking it.
    const [kept, dropped] = step.temporary ? [renamed, home] : [home, renamed];
    this.merge(kept, base, this.current(dropped) ?? base);
    this.set(dropped, undefined);
  }

  /** Two versions of one note must be merged, since side by side they would share an id. */
  private holdsSameNote(path: string, bytes: Buffer): boolean {
    const id = noteIdOf(path, bytes);
    return id !== undefined && noteIdOf(path, this.current(path)) === id;
  }

  private destinationOf(step: JournalStep): string | undefined {
    const id = noteIdOf(step.path, this.baseOf(step));
    const isSameNote = ({ path, temporary }: JournalStep): boolean =>
      Boolean(temporary) && noteIdOf(path, this.current(path)) === id;
    return step.movedTo ?? (id === undefined ? undefined : this.write.steps.find(isSameNote)?.path);
  }

  private findRenamed(from: string, base: Buffer): string | undefined {
    const { root } = this.writer.store;
    const own = new Set(this.write.steps.map(({ path }) => path));
    this.notes ??= new FileTree(root)
      .scan()
      .touched.filter(({ path }) => !own.has(path))
      .map(({ path }) => ({ path, bytes: this.onDisk(path) }))
      .map((note) => ({ ...note, id: noteIdOf(note.path, note.bytes) }));
    const id = noteIdOf(from, base);
    return this.notes.find((note) => (id ? note.id === id : base.length > 0 && note.bytes?.equals(base)))?.path;
  }

  private merge(path: string, base: Buffer, other: Buffer): void {
    const { bytes, copies } = mergeFile(path, base, [this.current(path) ?? base, other], '');
    this.set(path, bytes);
    const [held] = copies.map(([name, content]) => this.placeFreely(name, content));
    const outcome = held
      ? `The two clash, and one version waits in sheaf review as ${held}.`
      : 'Both changes are in it.';
    this.writer.warn(`${path} was edited while Sheaf was changing it. ${outcome}`);
  }

  private placeFreely(wanted: string, bytes: Buffer): string {
    const { root } = this.writer.store;
    const isBlocked = foldersAbove(wanted).some((folder) => statOf(join(root, folder))?.isDirectory() === false);
    const isTaken = (path: string): boolean =>
      this.current(path)?.equals(bytes) === false || statOf(join(root, path))?.isDirectory() === true;
    const path = freePath(isBlocked ? wanted.replaceAll('/', ' ') : wanted, isTaken);
    this.set(path, bytes);
    return path;
  }

  /** Empty if it was not kept. Both sides then count as additions, and nothing of either is lost. */
  private baseOf({ base, expected }: JournalStep): Buffer {
    const bytes = base ? this.bases.subarray(...base) : NOTHING;
    return hashOf(bytes) === expected ? bytes : NOTHING;
  }

  private onDisk(name: string | undefined): Buffer | undefined {
    return name === undefined ? undefined : contentOf(join(this.writer.store.root, name));
  }

  private current(path: string): Buffer | undefined {
    if (!this.planned.has(path)) {
      const before = this.onDisk(path);
      this.planned.set(path, { path, before, bytes: before });
    }
    return this.planned.get(path)?.bytes;
  }

  private set(path: string, bytes: Buffer | undefined): void {
    this.current(path);
    this.planned.set(path, { ...this.planned.get(path), path, bytes });
  }
}
