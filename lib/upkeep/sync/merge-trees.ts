import { SheafError } from '../../base/errors.ts';
import { compareText, nameKey } from '../../base/fold.ts';
import { withMarksOfPlace } from '../../store/gate/moved-marks.ts';
import type { TreeFile } from '../../store/git/conversion.ts';
import { readConverted, writeConverted } from '../../store/git/conversion.ts';
import { originOf } from '../../store/git/log.ts';
import {
  diffTrees,
  type Entry,
  isRegularFile,
  listTree,
  type TreeChange,
  type TreeDiff,
  writeTree,
} from '../../store/git/objects.ts';
import type { Repository } from '../../store/git/repository.ts';
import { compareVersions, isOnePerVault, mergeFile } from '../../store/merge/file.ts';
import { noteIdOf } from '../../store/merge/note-id.ts';
import { folderOf, freePath, isNotePath } from '../../store/note/paths.ts';
import { assertSameFilters } from './changed-filters.ts';
import { keepConversions } from './keep-conversions.ts';

export interface Conflict {
  /** The file that stays in place. */
  path: string;
  /** `clash`: both changed the same part, and `copy` is held for review. `name`: two new files, of which `copy` was renamed. */
  kind: 'clash' | 'name';
  copy: string;
}

/** A file that belongs in the merged tree, at the path that it would like. */
interface Candidate extends TreeFile {
  /** The path by whose attributes its object was stored. */
  storedAs: string;
}

interface Side {
  commit: string;
  diff: TreeDiff;
  /** The files that this side added or changed, and that no merge has used up. */
  files: Map<string, Candidate>;
}

/** Merges two commits into a tree, in git's object store alone: nothing in the work tree is ever half merged. */
export async function mergeTrees(
  repository: Repository,
  scratch: string,
  base: string,
  ours: string,
  theirs: string,
): Promise<{ tree: string; conflicts: Conflict[] }> {
  const [ourDiff, theirDiff] = await Promise.all([
    diffTrees(repository, base, ours),
    diffTrees(repository, base, theirs),
  ]);
  await assertSameFilters(repository, scratch, theirs, [ourDiff, theirDiff]);
  const merge = new TreeMerge(repository, scratch, sideOf(ours, ourDiff), sideOf(theirs, theirDiff));
  const touched = new Set([...ourDiff.changes.keys(), ...theirDiff.changes.keys()]);
  const listUntouched = async (): Promise<string[]> =>
    [...(await listTree(repository.top, ours)).keys()].filter((path) => !touched.has(path));
  const placed = await merge.run(listUntouched);
  const files = new Map<string, Entry | undefined>([
    ...[...touched].map((path) => [path, undefined] as const),
    ...placed,
  ]);
  await keepConversions(
    repository,
    files,
    ours,
    [...placed].map(([path, { storedAs }]) => ({ path, storedAs })),
  );
  return { tree: await writeTree(repository, scratch, ours, files), conflicts: merge.conflicts };
}

const candidateOf = (entry: Entry, path: string): Candidate => ({ ...entry, path, storedAs: path });

function sideOf(commit: string, diff: TreeDiff): Side {
  const files = [...diff.changes.values()].flatMap(({ path, after }) => (after ? [candidateOf(after, path)] : []));
  return { commit, diff, files: new Map(files.map((file) => [file.path, file])) };
}

class TreeMerge {
  readonly conflicts: Conflict[] = [];
  private readonly repository: Repository;
  private readonly scratch: string;
  private readonly sides: [Side, Side];
  private readonly merged: Candidate[] = [];
  private readonly contents = new Map<string, Buffer>();
  private readonly ids = new Map<string, string | undefined>();
  /** The ids that the changed notes had before the sides parted. */
  private readonly formerIds = new Set<string | undefined>();

  constructor(repository: Repository, scratch: string, ours: Side, theirs: Side) {
    this.repository = repository;
    this.scratch = scratch;
    this.sides = [ours, theirs];
  }

  async run(listUntouched: () => Promise<string[]>): Promise<Map<string, Candidate>> {
    const [ours, theirs] = this.sides;
    const shared = [...ours.diff.changes.values()].filter(({ path }) => theirs.diff.changes.has(path));
    this.assertAgreeOutsideVault(shared);
    const contested = shared.flatMap(({ path, before }) => (before ? [candidateOf(before, path)] : []));
    const formerNotes = this.sides
      .flatMap(({ diff }) => [...diff.changes.values()])
      .flatMap(({ path, before }) => (before && isNotePath(path) ? [candidateOf(before, path)] : []));
    // Notes that both sides merely edited, each their own, need not be read.
    const hasNewNames = this.sides.every(({ diff }) => [...diff.changes.values()].some(({ before }) => !before));
    if (contested.length > 0 || hasNewNames) {
      await this.load([...contested, ...formerNotes, ...this.sides.flatMap((side) => this.notesOf(side))]);
      for (const note of formerNotes) this.formerIds.add(this.idOf(note));
    }
    for (const original of contested) await this.mergeDescendants(original);
    if (hasNewNames) await this.mergeNotesOfOneId();
    for (const { path } of shared.filter((change) => isOnePerVault(change.path))) {
      const [a, b] = this.sides.map((side) => this.take(side, path));
      await this.mergeVersions(undefined, a, b);
    }
    return this.place([...this.merged, ...ours.files.values(), ...theirs.files.values()], listUntouched);
  }

  private notesOf({ files }: Side): Candidate[] {
    return [...files.values()].filter(({ path }) => isNotePath(path));
  }

  /** Both sides may have brought one note in, or back, since they parted: by a restore, or from a third machine. */
  private async mergeNotesOfOneId(): Promise<void> {
    const [ours, theirs] = this.sides;
    const theirsById = new Map(this.notesOf(theirs).map((note) => [this.idOf(note), note]));
    for (const note of this.notesOf(ours)) {
      const id = this.idOf(note);
      const twin = id === undefined ? undefined : theirsById.get(id);
      if (!twin || !theirs.files.has(twin.path)) continue;
      await this.mergeVersions(undefined, this.take(ours, note.path), this.take(theirs, twin.path));
    }
  }

  /** Files outside the vault are not Sheaf's to merge. */
  private assertAgreeOutsideVault(shared: TreeChange[]): void {
    const [, theirs] = this.sides;
    for (const { path, after } of shared) {
      const differs = after?.object !== theirs.diff.changes.get(path)?.after?.object;
      if (differs && !path.startsWith(this.repository.prefix)) {
        throw new SheafError(
          'conflict',
          `Both sides changed ${path}, which is outside the vault.`,
          'Merge with git pull, then sync again.',
        );
      }
    }
  }

  private async load(files: Candidate[]): Promise<void> {
    const missing = files.filter((file) => isRegularFile(file) && !this.contents.has(file.object));
    const distinct = [...new Map(missing.map((file) => [file.object, { ...file, path: file.storedAs }])).values()];
    const contents = await readConverted(this.repository.top, this.scratch, distinct);
    for (const [at, { object }] of distinct.entries()) this.contents.set(object, contents[at] as Buffer);
  }

  private bytesOf(entry: Entry | undefined): Buffer {
    return this.contents.get(entry?.object ?? '') ?? Buffer.alloc(0);
  }

  private idOf(file: Candidate): string | undefined {
    if (!this.ids.has(file.object)) this.ids.set(file.object, noteIdOf(file.path, this.bytesOf(file)));
    return this.ids.get(file.object);
  }

  private take({ files }: Side, path: string | undefined): Candidate | undefined {
    const file = files.get(path ?? '');
    files.delete(path ?? '');
    return file;
  }

  /** What became of a file on one side: it is in place, or was renamed, as its id or git's likeness shows, or is gone. */
  private takeDescendant(side: Side, original: Candidate): Candidate | undefined {
    const id = this.idOf(original);
    const likely = [original.path, side.diff.renames.get(original.path)].flatMap(
      (path) => side.files.get(path ?? '') ?? [],
    );
    const byId = id ? [...likely, ...side.files.values()].find((file) => this.idOf(file) === id) : undefined;
    // A note may have gained or lost its id, but one that brings another note's id has only moved into this name.
    const couldBeIt = (file: Candidate): boolean => {
      const own = this.idOf(file);
      return !own || (!id && !this.formerIds.has(own));
    };
    return this.take(side, (byId ?? likely.find(couldBeIt))?.path);
  }

  private mergeDescendants(original: Candidate): Promise<void> {
    const [a, b] = this.sides.map((side) => this.takeDescendant(side, original));
    return this.mergeVersions(original, a, b);
  }

  private async mergeVersions(
    original: Candidate | undefined,
    a: Candidate | undefined,
    b: Candidate | undefined,
  ): Promise<void> {
    // An edit beats a delete. Symbolic links and submodules have no content to merge, so both stay.
    if (!a || !b || !isRegularFile(a) || !isRegularFile(b)) {
      this.merged.push(...[a, b].filter((file) => file !== undefined));
      return;
    }
    const [path = a.path] = [a.path, b.path].filter((name) => name !== original?.path).sort(compareText);
    const mode = [a.mode, b.mode].filter((other) => other !== original?.mode).sort()[0] ?? a.mode;
    await this.load([a, b]);
    const { top, prefix } = this.repository;
    // To move a note out of a drafts folder lifts a mark, and that does not speak for what the other side wrote there.
    const marked = (file: Candidate): Buffer => withMarksOfPlace(this.bytesOf(file), file.path, path);
    const base = original ? marked(original) : Buffer.alloc(0);
    const versions: [Buffer, Buffer] = [marked(a), marked(b)];
    let merged = mergeFile(path, base, versions, prefix);
    // Finding who wrote a file takes a walk through the history, which only a clash is worth.
    if (merged.copies.length > 0) {
      const [ours, theirs] = this.sides;
      const origins = await Promise.all([originOf(top, ours.commit, a.path), originOf(top, theirs.commit, b.path)]);
      merged = mergeFile(path, base, versions, prefix, origins);
    }
    const { bytes, copies } = merged;
    for (const [name, content] of [[path, bytes] as const, ...copies]) {
      // A copy is stored like the file that it copies. A note that only points to one is stored like any note.
      const same = [a, b].find((side) => this.bytesOf(side) === content);
      const storedAs = same?.storedAs ?? (isNotePath(name) === isNotePath(path) ? path : name);
      const object = same?.object ?? (await writeConverted(top, storedAs, content));
      this.contents.set(object, content);
      this.merged.push({ path: name, storedAs, object, mode: name === path ? mode : '100644' });
    }
    if (copies[0]) this.conflicts.push({ path, kind: 'clash', copy: copies[0][0] });
  }

  /** Gives each file a path. Of different files that want one name, in any letter case, all but one are renamed. */
  private async place(
    candidates: Candidate[],
    listUntouched: () => Promise<string[]>,
  ): Promise<Map<string, Candidate>> {
    const wishes = new Map<string, Candidate[]>();
    for (const file of candidates) {
      const rivals = wishes.get(nameKey(file.path)) ?? [];
      if (!rivals.some(({ object }) => object === file.object)) wishes.set(nameKey(file.path), [...rivals, file]);
    }
    const folders = new Set<string>();
    for (const path of wishes.keys())
      for (let folder = folderOf(path); folder; folder = folderOf(folder)) folders.add(folder);
    const isContested = [...wishes].some(([key, rivals]) => rivals.length > 1 || folders.has(key));
    const untouched = isContested ? await listUntouched() : [];
    const taken = new Set([...untouched.map(nameKey), ...wishes.keys(), ...folders]);
    const placed = new Map<string, Candidate>();
    for (const [key, rivals] of [...wishes].sort(([a], [b]) => compareText(a, b))) {
      if (rivals.length > 1) await this.load(rivals);
      rivals.sort(
        (a, b) => compareVersions(a.path, this.bytesOf(a), this.bytesOf(b)) || compareText(a.object, b.object),
      );
      rivals.forEach((file, rank) => {
        const mustYield = rank > 0 || folders.has(key);
        const path = mustYield ? freePath(file.path, (other) => taken.has(nameKey(other))) : file.path;
        if (mustYield) this.conflicts.push({ path: rivals[0]?.path ?? path, kind: 'name', copy: path });
        taken.add(nameKey(path));
        placed.set(path, file);
      });
    }
    return placed;
  }
}
