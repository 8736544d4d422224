import { SheafError, toSheafError } from '../../base/errors.ts';
import type { SeenNote } from '../../store/gate/cleared.ts';
import type { View } from '../../store/gate/view.ts';
import type { Store } from '../../store/store.ts';
import { type Comparison, compare } from './compare.ts';
import { editsShown, type ShownEdit } from './files.ts';
import { keyOf, notHere, sessionNamed } from './lookup.ts';

export interface SessionDiffOptions {
  /** Only the edits of this file or folder. If it has none, and this names a conversation, it counts as `with`. */
  path?: string;
  cwd?: string;
  /** Another conversation to compare it with. */
  with?: string;
}

export interface SessionDiff {
  /** Empty in a comparison. */
  edits: ShownEdit[];
  comparison?: Comparison;
}

function conversationNamed(store: Store, view: View, name: string): Promise<SeenNote | undefined> {
  return sessionNamed(store, view, name).catch((error) => {
    if (['not_found', 'invalid', 'ambiguous'].includes(toSheafError(error).code)) return undefined;
    throw error;
  });
}

export async function diff(store: Store, name: string, options: SessionDiffOptions = {}): Promise<SessionDiff> {
  const { path, with: otherName } = options;
  if (path && otherName)
    throw new SheafError('usage', 'A path and another conversation were both given.', 'Give one of them.');
  const view = await store.current();
  const note = await sessionNamed(store, view, name);
  const comparedWith = async (other: SeenNote): Promise<SessionDiff> => ({
    edits: [],
    comparison: await compare(store, view, note, other),
  });
  if (otherName) return comparedWith(await sessionNamed(store, view, otherName));
  const key = keyOf(store, view, note);
  const edits = key ? await editsShown(store, note, key, options) : [];
  const other = path && edits.length === 0 ? await conversationNamed(store, view, path) : undefined;
  if (other) return comparedWith(other);
  if (!key) throw notHere(note);
  return { edits };
}
