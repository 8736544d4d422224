import { ATTRIBUTES_FILE, attributeLine, lostConversions } from '../../store/git/attributes.ts';
import type { Entry } from '../../store/git/objects.ts';
import { listTree, readObjects, writeObject } from '../../store/git/objects.ts';
import type { Repository } from '../../store/git/repository.ts';

/**
 * A merge gives some files new names, which the patterns for git-crypt or LFS may not cover. They would then be checked
 * out as ciphertext or as a pointer, so the merged `.gitattributes` gets a line for each.
 */
export async function keepConversions(
  { top, prefix }: Repository,
  files: Map<string, Entry | undefined>,
  ours: string,
  placed: { path: string; storedAs: string }[],
): Promise<void> {
  const renamed = placed.filter(({ path, storedAs }) => path !== storedAs && path.startsWith(prefix));
  const lost = await lostConversions(
    top,
    renamed.map(({ path, storedAs }) => ({ from: storedAs, to: path })),
  );
  const lines = lost.map(([path, attributes]) => attributeLine(path.slice(prefix.length), attributes));
  if (lines.length === 0) return;
  const path = prefix + ATTRIBUTES_FILE;
  const { object } = (files.has(path) ? files.get(path) : (await listTree(top, ours, [path])).get(path)) ?? {};
  const before = object ? String((await readObjects(top, [object])).get(object)) : '';
  const text = before.replace(/(?<=[^\n])$/, '\n') + lines.join('');
  files.set(path, { mode: '100644', object: await writeObject(top, Buffer.from(text)) });
}
