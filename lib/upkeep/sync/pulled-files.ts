import { mkdirSync, readdirSync } from 'node:fs';
import { join, posix } from 'node:path';
import { ATTRIBUTES_FILE } from '../../store/git/attributes.ts';
import { checkOutByOwnAttributes, checkOutTo, differingFrom, readConverted } from '../../store/git/conversion.ts';
import { fieldsOf, git } from '../../store/git/git.ts';
import {
  type Entry,
  indexLine,
  isRegularFile,
  isSubmodule,
  type TreeChange,
  type TreeDiff,
  withOwnIndex,
} from '../../store/git/objects.ts';
import type { Repository } from '../../store/git/repository.ts';
import { type GitSettings, isOn } from '../../store/git/settings.ts';
import { hashOf } from '../../store/note/note.ts';
import { contentOf, statOf, temporaryName } from '../../store/system/files.ts';
import { applyWrite } from '../../store/write/apply.ts';
import { type JournalStep, newBasesName, type PendingWrite } from '../../store/write/journal.ts';
import { isWorthKeeping } from '../../store/write/prepare.ts';
import { foldersAbove } from '../../store/write/swap.ts';
import type { Writer } from '../../store/write/writer.ts';

interface Move {
  from?: string;
  to: string;
  diff: TreeDiff;
  settings: GitSettings;
}

const fileOf = (entry: Entry | undefined): Entry | undefined => (entry && !isSubmodule(entry) ? entry : undefined);

/**
 * Moves the files and the branch to a later commit. git writes the files, with its filters, into a hidden folder; from there
 * they land as those of any write do, since git's own checkout would overwrite a file that is saved while it runs.
 * Returns the paths that stand in the way, in which case nothing has changed.
 */
export async function fastForward(
  writer: Writer,
  repository: Repository,
  { from, to, diff, settings }: Move,
): Promise<string[]> {
  const { store, journal } = writer;
  const { top } = repository;
  const offDisk = await sparsePaths(top, settings);
  const changes = [...diff.changes.values()]
    .map(({ path, before, after }) => ({ path, before: fileOf(before), after: fileOf(after) }))
    .filter(({ path, before, after }) => (before || after) && !offDisk.has(path));
  const sparse = [...diff.changes.values()].flatMap(({ path, after }) => (after && offDisk.has(path) ? [path] : []));
  const folder = temporaryName();
  const write: PendingWrite = {
    stage: 'preparing',
    steps: [],
    checkout: { from, to, sparse },
    bases: newBasesName(),
    folder,
  };
  journal.record(write, 'preparing');
  try {
    await withOwnIndex(store.stateFolder(), (env) => {
      const target = join(store.root, folder, 'new');
      return checkOutChanges(repository, env, target, { to, changes, isSparse: offDisk.size > 0 });
    });
    const inTheWay = await planSteps(writer, repository, write, changes, diff.renames);
    if (inTheWay.length > 0) {
      journal.undo(write);
      return inTheWay;
    }
  } catch (error) {
    journal.undo(write);
    throw error;
  }
  await applyWrite(writer, write, diff);
  return [];
}

/** Reading a whole tree is slow, and is needed only where the work tree lacks the attributes that apply. */
async function checkOutChanges(
  repository: Repository,
  env: Record<string, string>,
  target: string,
  { to, changes, isSparse }: { to: string; changes: TreeChange[]; isSparse: boolean },
): Promise<void> {
  const { top } = repository;
  const incoming = changes.filter(({ after }) => after);
  const paths = incoming.map(({ path }) => path);
  if (isSparse || changes.some(({ path }) => posix.basename(path) === ATTRIBUTES_FILE)) {
    await git(top, ['read-tree', to], { env });
    return checkOutByOwnAttributes(repository, env, target, paths);
  }
  const input = incoming.map(({ path, after }) => indexLine(path, after, to.length)).join('');
  if (input) await git(top, ['update-index', '-z', '--index-info'], { env, input });
  return checkOutTo(top, env, target, paths);
}

async function sparsePaths(top: string, settings: GitSettings): Promise<Set<string>> {
  const lines = isOn(settings, 'core.sparsecheckout') ? fieldsOf(await git(top, ['ls-files', '-t', '-z'])) : [];
  return new Set(lines.filter((line) => line.startsWith('S ')).map((line) => line.slice(2)));
}

/** An edit that is not committed is merged when the pulled file lands. Any other change that is not stands in the way. */
async function planSteps(
  { store, journal }: Writer,
  { top, prefix }: Repository,
  write: PendingWrite,
  changes: TreeChange[],
  renames: Map<string, string>,
): Promise<string[]> {
  const inVault = (path: string): string => posix.relative(`/${prefix}`, `/${path}`);
  const old = new Map(changes.flatMap(({ path, before }) => (before ? [[path, before]] : [])));
  // Read before git is asked, so that what is saved in between counts as an edit.
  const onDisk = new Map([...old.keys()].map((path) => [path, contentOf(join(top, path))]));
  const edited = new Set(await differingFrom(top, old, [...old.keys()]));
  const isMergeable = ({ path, before, after }: TreeChange): boolean =>
    edited.has(path) &&
    onDisk.get(path) !== undefined &&
    [before, after].every((entry) => entry && isRegularFile(entry));
  const merging = changes.filter(isMergeable).map(({ path }) => ({ ...(old.get(path) as Entry), path }));
  const committed = await readConverted(top, store.stateFolder(), merging);
  merging.forEach(({ path }, at) => {
    onDisk.set(path, committed[at]);
    edited.delete(path);
  });

  const removed = new Set(changes.flatMap(({ path, after }) => (after ? [] : [path.toLowerCase()])));
  const bases = new Map<JournalStep, Buffer>();
  const inTheWay: string[] = [];
  changes.forEach(({ path, before, after }, at) => {
    const temporary = after && `${write.folder}/new/${path}`;
    const expected = onDisk.get(path);
    if (!after && !expected) return;
    if (edited.has(path) || (!before && isObstructed(top, path, join(store.root, temporary ?? ''), removed)))
      inTheWay.push(path);
    const movedTo = renames.get(path);
    const step: JournalStep = {
      path: inVault(path),
      temporary,
      aside: expected && `${write.folder}/${at}`,
      expected: expected && hashOf(expected),
      movedTo: movedTo && inVault(movedTo),
    };
    write.steps.push(step);
    if (isWorthKeeping(expected)) bases.set(step, expected);
  });
  mkdirSync(join(store.root, write.folder ?? ''), { recursive: true });
  journal.saveBases(write, bases);
  return inTheWay;
}

/** Whether something that git does not have, and that is not the same, holds the place of a new file. */
function isObstructed(top: string, path: string, incoming: string, removed: Set<string>): boolean {
  const stays = (other: string): boolean => !removed.has(other.toLowerCase());
  if (foldersAbove(path).some((folder) => statOf(join(top, folder))?.isDirectory() === false && stays(folder)))
    return true;
  const stats = statOf(join(top, path));
  if (!stats?.isDirectory())
    return (
      stats !== undefined && stays(path) && !contentOf(join(top, path))?.equals(contentOf(incoming) ?? Buffer.alloc(0))
    );
  const inside = readdirSync(join(top, path), { recursive: true, encoding: 'utf8' }).map(
    (name) => `${path}/${name.replaceAll('\\', '/')}`,
  );
  return inside.some((other) => !statOf(join(top, other))?.isDirectory() && stays(other));
}
