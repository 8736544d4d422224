import { asWarning } from '../../base/errors.ts';
import { commitPaths } from '../git/commit.ts';
import { withoutNewCredentials } from './outside-edits.ts';
import type { Writer } from './writer.ts';

/** Commits each operation in the journal, oldest first, and tells whether all are in git now. */
export async function commitPending(writer: Writer): Promise<boolean> {
  const { store, journal, repository, warn } = writer;
  let complete = repository !== undefined;
  for (const pending of journal.pending) {
    if (repository) {
      try {
        const paths = pending.files.map(([path]) => path);
        const safe = await withoutNewCredentials(writer, paths);
        if (safe.length > 0) await commitPaths(store.root, repository, safe, pending.message, warn);
        complete &&= safe.length === paths.length;
      } catch (error) {
        warn(`Saved, but not committed. ${asWarning(error)} The next write, or sheaf doctor --fix, commits it.`);
        return false;
      }
    }
    journal.drop(pending);
  }
  return complete;
}
