import { relative } from 'node:path';
import { FileTree } from '../../store/index/file-tree.ts';
import { hashOf } from '../../store/note/note.ts';

/**
 * Gives a function from a build's folder to a stamp of all files that the build reads: notes, attachments, settings and
 * ignore files. It differs whenever one of them has changed.
 */
export function sourceStamper(root: string): (out: string | undefined) => string {
  const tree = new FileTree(root);
  return (out) => {
    tree.scan();
    const output = out === undefined ? undefined : `${relative(root, out).replaceAll('\\', '/')}/`;
    const sources = tree.entries.filter(({ kind, path }) => kind !== 'folder' && !(output && path.startsWith(output)));
    return hashOf(sources.map(({ path, size, mtime, ctime }) => `${path} ${size} ${mtime} ${ctime}`).join('\0'));
  };
}
