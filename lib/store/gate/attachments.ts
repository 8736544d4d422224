import { edgesOf } from '../links/link-graph.ts';
import type { View } from './view.ts';

/** A restricted visitor gets an attachment only if some note uses it, and every note that does is in their sight. */
export function canSeeAttachment(view: View, path: string): boolean {
  if (view.tree.byPath.get(path)?.kind !== 'attachment' || /(?:^|\/)sheaf\.yaml$/.test(path)) return false;
  if (!view.isRestricted) return true;
  const users = edgesOf(view)
    .filter(({ to }) => to === path)
    .map(({ from }) => view.index.note(view.tree.byPath.get(from)?.number ?? -1));
  const project = /^projects\/([^/]+)\//.exec(path)?.[1] ?? users[0]?.project;
  // A contributor could link to any file, so an unreviewed note opens none.
  return users.some(({ review }) => !review) && users.every(view.canSee) && view.inScope({ project });
}
