import { join } from 'node:path';
import { asWarning } from '../../base/errors.ts';
import { commitMessage } from '../git/log.ts';
import type { TreeDiff } from '../git/objects.ts';
import { hashOf } from '../note/note.ts';
import { contentOf, statOf } from '../system/files.ts';
import type { JournalStep, PendingWrite } from './journal.ts';
import { prepareFiles } from './prepare.ts';
import { swapFiles } from './swap.ts';
import type { Writer } from './writer.ts';

/** An editor that saves again during each round could go on for ever. What is left then waits for the next writer. */
const MOST_ROUNDS = 50;

/**
 * Replaces the files of a prepared write, and keeps every edit that someone has saved to them since it was planned.
 * A pull hands over what it brings as `incoming`.
 */
export async function applyWrite(writer: Writer, write: PendingWrite, incoming?: TreeDiff): Promise<void> {
  swap(writer, write);
  await moveBranch(writer, write, incoming);
  await keepSurprises(writer);
}

/** Leaves every interrupted write either undone or whole on disk. */
export async function recover(writer: Writer): Promise<void> {
  for (const write of writer.journal.pending) {
    if (write.stage === 'preparing') writer.journal.undo(write);
    else if (write.checkout && !(await (await import('./checkout.ts')).canResume(writer, write.checkout)))
      abandon(writer, write);
    else if (write.stage === 'applying') swap(writer, write);
    await moveBranch(writer, write).catch((error) => writer.warn(`A pull is not finished. ${asWarning(error)}`));
  }
  await keepSurprises(writer);
}

function swap({ store, journal }: Writer, write: PendingWrite): void {
  journal.record(write, 'applying');
  swapFiles(store.root, write.steps);
  journal.record(write, 'written');
}

/** The user has committed or switched since a pull was cut short. Only the files that it had begun are finished. */
function abandon(writer: Writer, write: PendingWrite): void {
  const isThere = (name?: string): boolean => name !== undefined && statOf(join(writer.store.root, name)) !== undefined;
  write.steps = write.steps.filter(({ aside }) => isThere(aside));
  write.checkout = undefined;
  swap(writer, write);
}

async function moveBranch(writer: Writer, write: PendingWrite, incoming?: TreeDiff): Promise<void> {
  if (!write.checkout || write.stage !== 'written') return;
  await (await import('./checkout.ts')).moveBranch(writer, write.checkout, incoming);
  write.checkout = undefined;
}

/** Whether a step met something other than what the plan expected, and that has not been dealt with. */
function isSurprise(root: string, { temporary, aside, expected, seen }: JournalStep): boolean {
  if (seen === undefined && temporary && statOf(join(root, temporary))) return true;
  const taken = aside === undefined ? undefined : contentOf(join(root, aside));
  return taken ? hashOf(taken) !== (seen || expected) : aside !== undefined && seen === undefined;
}

/** Looks at all that was taken aside. Returns the writes that hold no surprise, and so may be cleaned up. */
export async function keepSurprises(writer: Writer): Promise<PendingWrite[]> {
  const { store, journal } = writer;
  for (let round = 0; ; round++) {
    const written = journal.pending.filter(({ stage }) => stage === 'written');
    const surprised = written.filter(({ steps }) => steps.some((step) => isSurprise(store.root, step)));
    const [first] = surprised;
    if (!first || round === MOST_ROUNDS) return written.filter((write) => !surprised.includes(write));
    const { settle } = await import('./settle.ts');
    const { changes, seen } = await settle(
      writer,
      first,
      first.steps.filter((step) => isSurprise(store.root, step)),
    );
    const followUp = prepareFiles(writer, changes, commitMessage('Keep edits saved during a write', 'outside', 'user'));
    // The record that starts the follow-up also says that these are dealt with, so a kill cannot part the two.
    for (const [step, hash] of seen) step.seen = hash;
    swap(writer, followUp);
  }
}
