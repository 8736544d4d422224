import { attempt } from '../../base/attempt.ts';
import { readConverted } from '../../store/git/conversion.ts';
import { git } from '../../store/git/git.ts';
import { heldApart } from '../../store/merge/conflict-copy.ts';
import { isEditOf } from '../../store/merge/likeness.ts';
import { type NoteFile, parseNoteFile } from '../../store/note/note.ts';
import type { Store } from '../../store/store.ts';
import { readIfPresent } from '../../store/system/files.ts';
import type { Change } from '../../store/write/plan.ts';
import { write } from '../../store/write/write.ts';
import type { Suspect } from './plain-merges.ts';

/*
 * git can lose a note without calling the merge driver: when both sides gave a note the same new name, and one moved
 * another note to the old name. It then overwrites the first note, or drops the second.
 */

function isSameNote(one: NoteFile, other: NoteFile): boolean {
  return one.summary.id ? one.summary.id === other.summary.id : isEditOf(one.body, other.body);
}

async function lostByMerge(store: Store, suspects: Suspect[]): Promise<Map<string, NoteFile[]>> {
  const { top, prefix } = store.requireRepository();
  const inVault = suspects.filter(({ rival }) => rival.path.startsWith(prefix));
  const files = inVault.flatMap(({ versions, rival }) => [...versions, rival]);
  const contents = await readConverted(top, store.stateFolder(), files);
  const parsed = (path: string, at: number): NoteFile | undefined =>
    attempt(() => parseNoteFile(path.slice(prefix.length), contents[at] as Buffer));
  const notes = new Map(files.map((file, at) => [file, parsed(file.path, at)]));
  const lost = new Map<string, NoteFile[]>();
  for (const suspect of inVault) {
    const rival = notes.get(suspect.rival);
    const versions = suspect.versions.flatMap((version) => notes.get(version) ?? []);
    if (suspect.isSure || (rival && !versions.some((version) => isSameNote(version, rival))))
      lost.set(suspect.merge, [...(lost.get(suspect.merge) ?? []), ...versions]);
  }
  return lost;
}

/** Holds for review each note that was lost, in one commit for each merge. It gives a warning for each, or nothing. */
export async function holdLostNotes(store: Store, suspects: Suspect[]): Promise<string[]> {
  const warnings: string[] = [];
  for (const [merge, notes] of await lostByMerge(store, suspects)) {
    const subject = `Hold what the merge ${merge.slice(0, 12)} lost`;
    // Another machine may have seen to it, and the user may have decided since.
    if (await git(store.root, ['rev-list', '--max-count=1', '--fixed-strings', `--grep=${subject}`, `${merge}..HEAD`]))
      continue;
    const copies = notes.map(({ path, text }) => heldApart(path, text));
    const written = await write(store, 'sync', undefined, async () => {
      const changes = copies.map(([path, bytes]): Change => ({ path, bytes }));
      return { subject, changes: changes.filter(({ path }) => !readIfPresent(store.fileOf(path))), result: {} };
    });
    const told = copies.map(([path]) => `A merge by plain git lost a note. It waits in sheaf review as ${path}.`);
    warnings.push(...told, ...written.warnings);
  }
  return warnings;
}
