import { accessSync, constants, statSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { toSheafError } from '../../base/errors.ts';
import { MAX_NOTE_BYTES } from '../note/limits.ts';
import { hashOf } from '../note/note.ts';
import { temporaryName, writeNew } from '../system/files.ts';
import { type JournalStep, newBasesName, type PendingWrite } from './journal.ts';
import type { Change } from './plan.ts';
import type { Writer } from './writer.ts';

/** Waiting for the disk costs milliseconds a file, which a large batch, repeatable anyway, does not pay. */
const MAX_DURABLE_FILES = 20;

function stepFor({ path, bytes, before, movedTo }: Change): JournalStep {
  const beside = (): string => posix.join(posix.dirname(path), temporaryName());
  return { path, temporary: bytes && beside(), aside: before && beside(), expected: before && hashOf(before), movedTo };
}

/** Whether an edit of a file could be merged with this as its base. */
export function isWorthKeeping(before: Buffer | undefined): before is Buffer {
  return before !== undefined && before.length <= MAX_NOTE_BYTES;
}

/** Puts all new bytes on disk, under temporary names. No file is replaced yet, so a full disk changes nothing. */
export function prepareFiles({ store, journal }: Writer, changes: Change[], message: string): PendingWrite {
  const steps = changes.map(stepFor);
  const pending: PendingWrite = { stage: 'preparing', steps, message, bases: newBasesName() };
  journal.record(pending, 'preparing');
  const bases = new Map<JournalStep, Buffer>();
  let at = '';
  try {
    changes.forEach(({ path, bytes, before }, index) => {
      const [file, step] = [join(store.root, path), steps[index] as JournalStep];
      at = path;
      store.progress('Writing', index, changes.length);
      const stats = before && statSync(file, { throwIfNoEntry: false });
      if (stats) accessSync(bytes ? file : dirname(file), constants.W_OK);
      if (isWorthKeeping(before)) bases.set(step, before);
      const options = { mode: stats?.mode, durable: changes.length <= MAX_DURABLE_FILES };
      if (bytes) writeNew(join(store.root, step.temporary ?? ''), bytes, options);
    });
    journal.saveBases(pending, bases);
  } catch (error) {
    journal.undo(pending);
    throw toSheafError(error, at);
  }
  store.progress('Writing', changes.length, changes.length);
  return pending;
}
