import type { TreeFile } from '../../store/git/conversion.ts';
import { fieldsOf, git } from '../../store/git/git.ts';
import { isNotePath } from '../../store/note/paths.ts';

/** A note that both sides of a merge have, and that came out unlike either. */
export interface MergedNote {
  merge: string;
  sides: TreeFile[];
  result: TreeFile;
}

/** Those notes in the merges that were made outside Sheaf, from after `local` up to `remote`. */
export async function plainlyMerged(root: string, local: string, remote: string): Promise<MergedNote[]> {
  const selection = ['--min-parents=2', '--max-parents=2', '--invert-grep', '--grep=^Sheaf-Operation: '];
  const shape = ['-c', '--raw', '-z', '--no-abbrev', '--no-renames', '--no-relative', '--no-show-signature'];
  const log = await git(root, ['log', ...selection, ...shape, '--format=%x1e%H', `${local}..${remote}`]);
  return log.split('\x1e').flatMap((record) => {
    const [merge = '', ...fields] = fieldsOf(record);
    return fields.flatMap((field, at) => {
      const path = fields[at + 1] ?? '';
      const [, , , first = '', second = '', merged = '', status] = field.split(' ');
      if (at % 2 === 1 || status !== 'MM' || !isNotePath(path)) return [];
      const fileOf = (object: string): TreeFile => ({ path, mode: '100644', object });
      return [{ merge, sides: [...new Set([first, second])].map(fileOf), result: fileOf(merged) }];
    });
  });
}
