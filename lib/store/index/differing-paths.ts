import { type Comparison, compareFromStart } from './compare.ts';
import { secondThread } from './second-thread.ts';
import { entryCountOf, type TreeState } from './tree-state.ts';

/** Fewer files are compared before a second thread has started. */
const WORTH_A_THREAD = 10_000;

/** The paths whose size or times differ on disk. It keeps no object per file, so an unchanged vault costs no memory. */
export function pathsDifferingFrom(state: TreeState, root: string): string[] {
  const count = entryCountOf(state);
  const comparison: Comparison = { root, state, isSame: new Uint8Array(new SharedArrayBuffer(count)) };
  if (count >= WORTH_A_THREAD) secondThread('compare-worker.cjs', { workerData: comparison });
  return compareFromStart(comparison);
}
