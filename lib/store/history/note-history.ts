import { nameKey } from '../../base/fold.ts';
import { ambiguity, findNote, notesNamed, vaultPath } from '../find-note.ts';
import { type Commit, readAt, readLog, uncommittedFiles } from '../git/log.ts';
import { decode } from '../note/encoding.ts';
import { fileNameOf, isNotePath, safeName, withoutExtension } from '../note/paths.ts';
import type { Store } from '../store.ts';

/** The path of a note that exists, or that existed and was removed. */
export async function findPathInHistory(store: Store, name: string): Promise<string> {
  store.requireRepository();
  const current = await store.current();
  if (notesNamed(store, current, name).length > 0) return (await findNote(store, name)).path;
  // What a removed note's project or privacy was is not known here.
  if (current.isRestricted) return (await findNote(store, name)).path;
  const removedBy = (commits: Commit[]): string[] =>
    commits.flatMap(({ files }) =>
      files.filter(({ change, path }) => change === 'removed' && isNotePath(path)).map(({ path }) => path),
    );
  const removals = await readLog(store.root, ['--diff-filter=D', '--', '.']);
  const deleted = (await uncommittedFiles(store.root, store.requireRepository().prefix))
    .map(({ path }) => path)
    .filter(isNotePath);
  const candidates = [...deleted, ...removedBy(removals)];
  const keyOf = (path: string): string => nameKey(withoutExtension(path));
  const rules: (() => Promise<string[]> | string[])[] = [
    () => candidates.filter((path) => keyOf(path) === keyOf(vaultPath(store, name))),
    () => candidates.filter((path) => keyOf(fileNameOf(path)) === keyOf(safeName(name))),
    () => removedBy(removals.filter(({ subject }) => nameKey(subject) === nameKey(`Remove ${name}`))),
    async () => removedBy(await readLog(store.root, ['--diff-filter=D', `-Sid: ${name}\n`, '--', '.'])),
  ];
  for (const rule of rules) {
    const paths = [...new Set(await rule())].filter((path) => !current.tree.byPath.has(path));
    if (paths.length > 1) throw ambiguity(name, paths);
    if (paths[0]) return paths[0];
  }
  return (await findNote(store, name)).path;
}

/** The commits that changed one note, newest first, through its moves. */
export async function historyOf(store: Store, path: string): Promise<Commit[]> {
  let name = path;
  // --follow also follows a copy, and notes made from one template look like copies.
  return (await readLog(store.root, ['--follow', '--', path])).filter(({ files }) => {
    const file = files.find((candidate) => candidate.path === name);
    name = file?.from ?? name;
    return file !== undefined;
  });
}

export async function textAt(store: Store, revision: string, path: string): Promise<string> {
  const bytes = await readAt(store.root, revision, path);
  return bytes ? decode(bytes, path).text : '';
}
