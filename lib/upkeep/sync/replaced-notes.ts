import { attempt } from '../../base/attempt.ts';
import { readConverted } from '../../store/git/conversion.ts';
import { git } from '../../store/git/git.ts';
import { heldCopyOfNote } from '../../store/merge/conflict-copy.ts';
import { isEditOf } from '../../store/merge/likeness.ts';
import { type NoteFile, parseNoteFile } from '../../store/note/note.ts';
import type { Store } from '../../store/store.ts';
import { readIfPresent } from '../../store/system/files.ts';
import type { Change } from '../../store/write/plan.ts';
import { write } from '../../store/write/write.ts';
import type { Conflict } from './merge-trees.ts';
import type { MergedNote } from './plain-merges.ts';

/*
 * git can put another note's text under a note's name without calling the merge driver: when both sides gave a note the
 * same new name, and one moved another note to the old name. So Sheaf looks over the merges that it did not make.
 */

interface Replaced {
  versions: NoteFile[];
  replacement: NoteFile;
}

function isSameNote(before: NoteFile, after: NoteFile): boolean {
  return before.summary.id ? before.summary.id === after.summary.id : isEditOf(before.body, after.body);
}

async function replacedAmong(store: Store, merged: MergedNote[]): Promise<Map<string, Replaced[]>> {
  const { top, prefix } = store.requireRepository();
  const inVault = merged.filter(({ result }) => result.path.startsWith(prefix));
  const files = inVault.flatMap(({ sides, result }) => [...sides, result]);
  const contents = await readConverted(top, store.stateFolder(), files);
  const notes = new Map(
    files.map((file, at) => [
      file,
      attempt(() => parseNoteFile(file.path.slice(prefix.length), contents[at] as Buffer)),
    ]),
  );
  const byMerge = new Map<string, Replaced[]>();
  for (const { merge, sides, result } of inVault) {
    const replacement = notes.get(result);
    const versions = sides.flatMap((side) => notes.get(side) ?? []);
    if (replacement && !versions.some((version) => isSameNote(version, replacement)))
      byMerge.set(merge, [...(byMerge.get(merge) ?? []), { versions, replacement }]);
  }
  return byMerge;
}

/** Holds for review each note that one of these merges replaced whole, in one commit for each merge. */
export async function holdReplacedNotes(
  store: Store,
  merged: MergedNote[],
): Promise<{ conflicts: Conflict[]; warnings: string[] }> {
  const held = { conflicts: [] as Conflict[], warnings: [] as string[] };
  for (const [merge, replaced] of await replacedAmong(store, merged)) {
    const subject = `Hold what the merge ${merge.slice(0, 12)} replaced`;
    // Another machine may have seen to it, and the user may have decided since.
    if (await git(store.root, ['rev-list', '--max-count=1', '--fixed-strings', `--grep=${subject}`, `${merge}..HEAD`]))
      continue;
    const copies = replaced.flatMap(({ versions, replacement: { path, bytes: kept } }) =>
      versions.map(({ text }) => ({ path, copy: heldCopyOfNote(path, text, kept) })),
    );
    const { warnings } = await write(store, 'sync', undefined, async () => {
      const changes = copies.map(({ copy: [path, bytes] }): Change => ({ path, bytes }));
      return { subject, changes: changes.filter(({ path }) => !readIfPresent(store.fileOf(path))), result: {} };
    });
    held.conflicts.push(...copies.map(({ path, copy }): Conflict => ({ path, kind: 'clash', copy: copy[0] })));
    held.warnings.push(...warnings);
  }
  return held;
}
