import { edgesOf } from '../graph/link-graph.ts';
import { counted } from '../text/plain.ts';
import { loadNote } from '../vault/find-note.ts';
import type { Store } from '../vault/store.ts';
import { type Written, write } from '../vault/write.ts';

export interface RemoveResult extends Written {
  path: string;
}

export function remove(store: Store, name: string): Promise<RemoveResult> {
  return write(store, 'remove', undefined, async () => {
    const { path, bytes, summary } = await loadNote(store, name);
    const linking = new Set(
      edgesOf(await store.current())
        .filter(({ from, to }) => to === path && from !== path)
        .map(({ from }) => from),
    );
    return {
      subject: `Remove ${summary.title}`,
      changes: [{ path, before: bytes }],
      discards: true,
      warnings:
        linking.size > 0 ? [`Links to it are left in ${counted(linking.size, 'note')}; sheaf doctor lists them.`] : [],
      result: { path },
    };
  });
}
