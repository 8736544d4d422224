import { SheafError } from '../../base/errors.ts';
import { readAt, readLog } from '../../store/git/log.ts';
import { isSameButForLineEnds } from '../../store/note/encoding.ts';
import type { Store } from '../../store/store.ts';
import { readIfPresent } from '../../store/system/files.ts';
import type { Change, Written } from '../../store/write/plan.ts';
import { write } from '../../store/write/write.ts';

/** Takes back the last tidy's commit, except in files that have changed or been reviewed since. */
export function undoTidy(store: Store): Promise<Written & { paths: string[] }> {
  store.requireRepository();
  return write(store, 'untidy', undefined, async () => {
    const [last] = await readLog(store.root, ['--max-count=1', '--grep=^Sheaf-Operation: tidy$', '--', '.']);
    if (!last)
      throw new SheafError('not_found', 'No tidy has been applied.', 'sheaf history --operation tidy lists them.');
    const changes: Change[] = [];
    for (const { path } of last.files) {
      const before = readIfPresent(store.fileOf(path));
      const [written, bytes] = await Promise.all([
        readAt(store.root, last.rev, path),
        readAt(store.root, `${last.rev}^`, path),
      ]);
      if (before && written && isSameButForLineEnds(written, before)) changes.push({ path, before, bytes });
    }
    const left = last.files.length - changes.length;
    const warnings = left > 0 ? [`${left} of its files have changed since, and stay as they are.`] : [];
    return {
      subject: `Undo the tidy of ${last.rev.slice(0, 7)}`,
      changes,
      warnings,
      result: { paths: changes.map(({ path }) => path) },
    };
  });
}
