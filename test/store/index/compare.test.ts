import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareFromEnd, compareFromStart } from '../../../lib/store/index/compare.ts';
import { FileTree } from '../../../lib/store/index/file-tree.ts';
import { folderWith, writeFiles } from '../../support/vaults.ts';

/** A saved tree, of which one note has since changed and one has gone. */
async function changedTree() {
  const root = folderWith(Object.fromEntries(['a', 'b/é', 'b/c', 'd/e', 'f'].map((name) => [`${name}.md`, name])));
  // Times within a tick of the clock are not trusted.
  await new Promise((resolve) => setTimeout(resolve, 50));
  const tree = new FileTree(root);
  tree.scan();
  writeFiles(root, { 'b/é.md': 'changed' });
  rmSync(join(root, 'd/e.md'));
  const unsettled = tree.entries.filter(({ ctime }) => ctime < 0).map(({ path }) => path);
  const differing = [...new Set(['b/é.md', 'd', 'd/e.md', ...unsettled])].sort();
  return { root, state: tree.state(), paths: tree.entries.map(({ path }) => path), differing };
}

test('the same paths differ wherever the two threads meet', async () => {
  const { root, state, paths, differing } = await changedTree();
  fc.assert(
    fc.property(fc.nat(paths.length), (reached) => {
      const isSame = Uint8Array.from(paths, (path, at) => Number(at < reached && !differing.includes(path)));
      compareFromEnd({ root, state, isSame });
      expect(compareFromStart({ root, state, isSame }).sort()).toEqual(differing);
    }),
    { seed: 17, numRuns: 30 },
  );
});

test('the built second thread vouches for just the unchanged entries', async () => {
  const { root, state, paths, differing } = await changedTree();
  const isSame = new Uint8Array(new SharedArrayBuffer(paths.length));
  const worker = new Worker('./dist/compare-worker.cjs', { workerData: { root, state, isSame } });
  await new Promise((resolve, reject) => worker.on('exit', resolve).on('error', reject));
  // The root is left to the first thread.
  expect(paths.filter((_, at) => isSame[at])).toEqual(paths.filter((path) => path && !differing.includes(path)));
});
