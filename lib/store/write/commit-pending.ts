import { asWarning } from '../../base/errors.ts';
import { commitFiles } from './commit-files.ts';
import type { Writer } from './writer.ts';

/** Commits each operation in the journal, oldest first, and tells whether all are in git now. */
export async function commitPending(writer: Writer): Promise<boolean> {
  const { journal, repository, warn } = writer;
  let complete = repository !== undefined;
  for (const pending of journal.owed()) {
    const paths = pending.steps.map(({ path }) => path);
    const moves = pending.steps.flatMap(({ path, movedTo }) => (movedTo ? [{ from: path, to: movedTo }] : []));
    try {
      const { committed } = await commitFiles(writer, paths, () => pending.message ?? '', { moves });
      complete &&= committed.length === paths.length;
    } catch (error) {
      warn(`Saved, but not committed. ${asWarning(error)} The next write, or sheaf doctor --fix, commits it.`);
      return false;
    }
    pending.message = undefined;
  }
  return complete;
}
