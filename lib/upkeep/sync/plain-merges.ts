import type { TreeFile } from '../../store/git/conversion.ts';
import { askGit, fieldsOf, git } from '../../store/git/git.ts';
import { listTree } from '../../store/git/objects.ts';
import { isNotePath } from '../../store/note/paths.ts';

/** Versions of a note that a merge did not keep. If `rival` is another note, the merge has lost them. */
export interface Suspect {
  merge: string;
  versions: TreeFile[];
  /** What the merge put in their place or, where it removed the file, what had that name when the sides parted. */
  rival: TreeFile;
}

interface RawChange {
  merge: string;
  path: string;
  /** The parents' objects, then the result's. */
  objects: string[];
  status: string;
}

const NOT_SHEAFS = ['--min-parents=2', '--max-parents=2', '--invert-grep', '--grep=^Sheaf-Operation: '];
const RAW = ['--raw', '-z', '--no-abbrev', '--no-relative', '--no-show-signature', '--format=%x1e%H'];

const fileOf = (path: string, object: string): TreeFile => ({ path, mode: '100644', object });

/** The flags must list no rename, which has two paths. */
async function changedNotes(top: string, merges: string[], flags: string[]): Promise<RawChange[]> {
  const log = await git(top, ['log', '--no-walk', '--stdin', ...RAW, ...flags], { input: `${merges.join('\n')}\n` });
  return log.split('\x1e').flatMap((record) => {
    const [merge = '', ...fields] = fieldsOf(record);
    return fields.flatMap((field, at) => {
      const path = fields[at + 1] ?? '';
      if (at % 2 === 1 || !isNotePath(path)) return [];
      const words = field.split(' ');
      return [{ merge, path, objects: words.slice(words.length >> 1, -1), status: words.at(-1) ?? '' }];
    });
  });
}

/** Notes that both sides have, and that came out unlike either. */
async function replaced(top: string, merges: string[]): Promise<Suspect[]> {
  const changes = await changedNotes(top, merges, ['-c', '--no-renames']);
  return changes
    .filter(({ status }) => status === 'MM')
    .map(({ merge, path, objects }) => ({
      merge,
      versions: [...new Set(objects.slice(0, -1))].map((object) => fileOf(path, object)),
      rival: fileOf(path, objects.at(-1) ?? ''),
    }));
}

/** Notes that the merge removed, though one side had changed what is under that name. */
async function removed(top: string, merges: string[]): Promise<Suspect[]> {
  const changes = await changedNotes(top, merges, ['-m', '--find-renames', '--diff-filter=D']);
  const suspects: Suspect[] = [];
  for (const merge of new Set(changes.map((change) => change.merge))) {
    const own = changes.filter((change) => change.merge === merge);
    const base = await askGit(top, ['merge-base', `${merge}^1`, `${merge}^2`]);
    const paths = own.map(({ path }) => path);
    const atBase = base ? await listTree(top, base, paths) : undefined;
    for (const { path, objects } of own) {
      const [version = '', former] = [objects[0], atBase?.get(path)?.object];
      if (former && former !== version)
        suspects.push({ merge, versions: [fileOf(path, version)], rival: fileOf(path, former) });
    }
  }
  return suspects;
}

/** Looks over the merges that were made outside Sheaf, and that only one of these two commits has. */
export async function suspectsBetween(top: string, local: string, remote: string): Promise<Suspect[]> {
  const merges = (await git(top, ['rev-list', ...NOT_SHEAFS, `${local}...${remote}`])).split('\n').filter(Boolean);
  return merges.length === 0 ? [] : [...(await replaced(top, merges)), ...(await removed(top, merges))];
}
