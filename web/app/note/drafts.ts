import type { ShowResult } from '../../../lib/recall/show.ts';

export interface Draft {
  /** The version that the user began from. */
  base: ShowResult;
  text: string;
}

/** Unsaved text by path. It outlives the editor, so that following a link loses nothing. */
export const drafts = new Map<string, Draft>();

export function hasDraft(path: string): boolean {
  return drafts.has(path);
}

addEventListener('beforeunload', (event) => {
  if (drafts.size > 0) event.preventDefault();
});
