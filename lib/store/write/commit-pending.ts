import { asWarning } from '../../base/errors.ts';
import { commitPaths } from '../git/commit.ts';
import { withoutNewCredentials } from './outside-edits.ts';
import type { WriteSession } from './writer.ts';

/** Commits each operation in the journal, oldest first, and tells whether all are in git now. */
export async function commitPending(session: WriteSession): Promise<boolean> {
  const { store, journal, repository, warn } = session;
  let complete = repository !== undefined;
  for (const pending of journal.pending) {
    if (repository) {
      try {
        const paths = pending.files.map(([path]) => path);
        const safe = await withoutNewCredentials(session, paths);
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
