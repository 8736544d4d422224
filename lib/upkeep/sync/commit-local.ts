import { join } from 'node:path';
import { isNotePath } from '../../store/note/paths.ts';
import type { Store } from '../../store/store.ts';
import { readIfPresent } from '../../store/system/files.ts';
import type { Committed } from '../../store/write/commit-files.ts';
import { commitPending } from '../../store/write/commit-pending.ts';
import { commitEdited, editedFiles } from '../../store/write/outside-edits.ts';
import { whileLocked } from '../../store/write/while-locked.ts';
import { assertNoMassDeletion } from './guards.ts';

/** Whether a note may have been approved or rejected by hand. Without its zero bytes, UTF-16 reads as ASCII too. */
function hasVerdict(file: string): boolean {
  const text = readIfPresent(file)?.toString('latin1').replaceAll('\0', '') ?? '';
  return /^review: *["']?(?:approved|rejected)/im.test(text);
}

/** Commits what was edited outside Sheaf, and carries out the verdicts that were typed into those notes. */
export async function commitLocal(
  store: Store,
  accept: boolean | undefined,
): Promise<Committed & { warnings: string[] }> {
  const { added, ...result } = await whileLocked(store, async (writer) => {
    await commitPending(writer);
    const edited = await editedFiles(writer);
    const pathsWith = (change: string): string[] =>
      edited.filter((file) => file.change === change).map(({ path }) => path);
    if (!accept) await assertNoMassDeletion(store.root, pathsWith('removed'), pathsWith('added'), 'here');
    return { ...(await commitEdited(writer, edited)), added: pathsWith('added') };
  });
  if (added.length > 0) {
    const { duplicateIdWarnings } = await import('./duplicate-ids.ts');
    result.warnings.push(...(await duplicateIdWarnings(store, added)));
  }
  const reviewed = result.committed.filter((path) => isNotePath(path) && hasVerdict(join(store.root, path)));
  if (reviewed.length === 0) return result;
  const { settleVerdicts } = await import('../../capture/review/decide.ts');
  return { ...result, warnings: [...result.warnings, ...(await settleVerdicts(store, reviewed))] };
}
