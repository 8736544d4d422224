import type { TreeFile } from '../../store/git/conversion.ts';
import { askGit, fieldsOf, git } from '../../store/git/git.ts';
import { type Entry, listTree } from '../../store/git/objects.ts';
import { isNotePath } from '../../store/note/paths.ts';

/** Versions of a note that a merge did not keep. If `rival` is another note, the merge has lost them. */
export interface Suspect {
  merge: string;
  versions: TreeFile[];
  /** What the merge put in their place or, where it removed the file, what had that name when the sides parted. */
  rival: TreeFile;
  /** One of the two is known to have come whole from another name, so they are two notes however alike they read. */
  isSure: boolean;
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
function replaced(rewrites: RawChange[], removals: RawChange[]): Suspect[] {
  return rewrites.map((rewrite) => {
    const { merge, path, objects } = rewrite;
    return {
      merge,
      versions: [...new Set(objects.slice(0, -1))].map((object) => fileOf(path, object)),
      rival: fileOf(path, objects.at(-1) ?? ''),
      isSure: removals.some((removal) => wentInto(rewrite, removal)),
    };
  });
}

function wentInto(rewrite: RawChange, removal: RawChange): boolean {
  return rewrite.merge === removal.merge && rewrite.objects.at(-1) === removal.objects[0];
}

/** Notes that one merge removed, though a side had changed what is under that name. */
async function dropped(top: string, merge: string, removals: RawChange[]): Promise<Suspect[]> {
  const base = await askGit(top, ['merge-base', `${merge}^1`, `${merge}^2`]);
  const atBase = base ? await listTree(top, base) : new Map<string, Entry>();
  return removals.flatMap(({ path, objects: [version = ''] }) => {
    const former = atBase.get(path)?.object;
    if (!former || former === version) return [];
    const isSure = [...atBase.values()].some(({ object }) => object === version);
    return [{ merge, versions: [fileOf(path, version)], rival: fileOf(path, former), isSure }];
  });
}

/** Looks over the merges that were made outside Sheaf, and that only one of these two commits has. */
export async function suspectsBetween(top: string, local: string, remote: string): Promise<Suspect[]> {
  const merges = (await git(top, ['rev-list', ...NOT_SHEAFS, `${local}...${remote}`])).split('\n').filter(Boolean);
  if (merges.length === 0) return [];
  const rewrites = (await changedNotes(top, merges, ['-c', '--no-renames'])).filter(({ status }) => status === 'MM');
  const removals = await changedNotes(top, merges, ['-m', '--find-renames', '--diff-filter=D']);
  const suspects = replaced(rewrites, removals);
  const gone = removals.filter((removal) => !rewrites.some((rewrite) => wentInto(rewrite, removal)));
  for (const merge of new Set(gone.map((removal) => removal.merge))) {
    const own = gone.filter((removal) => removal.merge === merge);
    suspects.push(...(await dropped(top, merge, own)));
  }
  return suspects;
}
