import { tmpdir } from 'node:os';
import { SheafError } from '../../base/errors.ts';
import { readConverted } from '../git/conversion.ts';
import { askGit } from '../git/git.ts';
import { resolveRevision } from '../git/log.ts';
import { isRegularFile, listTree } from '../git/objects.ts';
import { FileTree, isOutOfSight } from '../index/file-tree.ts';
import { NoteIndex } from '../index/note-index.ts';
import { entryFromBytes } from '../index/read-entry.ts';
import { parseDate, timestamp } from '../note/dates.ts';
import { MAX_NOTE_BYTES } from '../note/limits.ts';
import { isNotePath } from '../note/paths.ts';
import type { Store } from '../store.ts';
import { laterVersions } from './later-versions.ts';

/** A revision, or a date, which means the last commit up to its end. */
async function commitFor(root: string, at: string): Promise<string> {
  const period = /^\d{4}-\d\d/.test(at) ? parseDate(at) : undefined;
  if (typeof period !== 'object') return resolveRevision(root, at);
  const commit = await askGit(root, [
    'rev-list',
    '-1',
    '--first-parent',
    `--before=${timestamp(period.end - 1)}`,
    'HEAD',
  ]);
  if (!commit)
    throw new SheafError(
      'not_found',
      `The vault has no commit from ${at} or before.`,
      'sheaf history lists the revisions.',
    );
  return commit;
}

interface Guard {
  isInSight(path: string): boolean;
  /** What the reader may have of a note's past bytes. */
  version(path: string, bytes: Buffer): Buffer | undefined;
}

/** A restricted reader gets only notes that are in sight now: a moved or removed one may have been made private. */
async function guardFor(store: Store, commit: string, only?: (path: string) => boolean): Promise<Guard> {
  if (!store.access.agent && !store.access.projects) return { isInSight: () => true, version: (_, bytes) => bytes };
  const today = await store.current();
  const visible = new Set(today.notes().map(({ path }) => path));
  const censor = today.censor && new (await import('../gate/past.ts')).PastCensor(store, today);
  const isWanted = (path: string): boolean => visible.has(path) && (only?.(path) ?? true);
  const later = censor && (await laterVersions(store.root, commit, isWanted));
  return {
    isInSight: (path) => visible.has(path),
    version: (path, bytes) => (censor ? censor.version(path, bytes, later?.get(path) ?? []) : bytes),
  };
}

/** Runs `work` on the vault as it stood in git, indexed in memory. `only` narrows the files that are read. */
export async function inRevision<Result>(
  store: Store,
  at: string,
  work: (past: Store) => Promise<Result>,
  only?: (path: string) => boolean,
): Promise<Result> {
  const { top, prefix } = store.requireRepository();
  const commit = await commitFor(store.root, at);
  const all = [...(await listTree(store.root, commit))];
  const { isInSight, version } = await guardFor(store, commit, only);
  const isWanted = (path: string): boolean =>
    isNotePath(path) && !path.split('/').some(isOutOfSight) && isInSight(path) && (only?.(path) ?? true);
  const files = new Map(all.filter(([path, entry]) => isRegularFile(entry) && isWanted(path)));
  const contents = await readConverted(
    top,
    tmpdir(),
    [...files].map(([path, entry]) => ({ ...entry, path: prefix + path })),
  );
  const versions = new Map<string, Buffer>();
  const read = (path: string): Buffer => versions.get(path) ?? Buffer.alloc(0);
  const index = await NoteIndex.open();
  const tree = new FileTree(store.root);
  try {
    index.update(
      contents.reduce((sum, { length }) => sum + length, 0),
      () => {
        [...files.keys()].forEach((path, done) => {
          store.progress('Indexing', done + 1, files.size);
          try {
            const written = contents[done] ?? Buffer.alloc(0);
            if (written.length > MAX_NOTE_BYTES) throw new Error('too large');
            const allowed = version(path, written);
            if (!allowed) return;
            versions.set(path, allowed);
            tree.entries.push({
              path,
              kind: 'note',
              size: 0,
              mtime: 0,
              ctime: 0,
              number: index.add(entryFromBytes(path, allowed)),
            });
          } catch {
            store.warn(`Skipped ${path}, which was not a readable note then.`);
          }
        });
      },
    );
    return await work(store.over({ current: async () => ({ index, tree }), read }));
  } finally {
    index.close();
  }
}
