import { fieldsOf, git } from '../git/git.ts';
import { readObjects } from '../git/objects.ts';

/** What the wanted files have held in the commits since `commit`, oldest first. It calls git three times in all. */
export async function laterVersions(
  root: string,
  commit: string,
  isWanted: (path: string) => boolean,
): Promise<Map<string, Buffer[]>> {
  const commits = await git(root, ['rev-list', '--reverse', `${commit}..HEAD`]);
  if (!commits) return new Map();
  const options = ['--stdin', '--no-commit-id', '--root', '--relative', '--no-renames', '-r', '-m', '-z'];
  const fields = fieldsOf(await git(root, ['diff-tree', ...options, '--diff-filter=AM'], { input: `${commits}\n` }));
  const objects = new Map<string, Set<string>>();
  for (let at = 0; at + 1 < fields.length; at += 2) {
    const [, , , object = ''] = (fields[at] as string).split(' ');
    const path = fields[at + 1] as string;
    if (isWanted(path)) objects.set(path, (objects.get(path) ?? new Set<string>()).add(object));
  }
  const contents = await readObjects(
    root,
    [...objects.values()].flatMap((versions) => [...versions]),
  );
  return new Map(
    [...objects].map(([path, versions]) => [path, [...versions].flatMap((object) => contents.get(object) ?? [])]),
  );
}
