import { counted, shorten, someOf } from '../../base/strings.ts';
import { sessionId } from '../../capture/conversation/conversation.ts';
import { TRACE } from '../../capture/conversation/trace-id.ts';
import { readUses } from '../../recall/usage/log.ts';
import { notesWithKeys } from '../../recall/usage/used.ts';
import { notesNamed } from '../../store/find-note.ts';
import type { SeenNote } from '../../store/gate/cleared.ts';
import type { View } from '../../store/gate/view.ts';
import type { Store } from '../../store/store.ts';
import { linkTo } from '../../store/write/edits.ts';
import { sessionNamed } from './lookup.ts';
import type { Trace } from './trace.ts';

export const DEFAULT_SOURCE = 'api';

/**
 * Names a run within its caller's own traces. So no caller can reach another's trace or an agent's conversation, or
 * learn of one from a clash.
 */
export function runName(
  { access, actor }: Store,
  { source = DEFAULT_SOURCE, project = '' }: Trace,
  id: string,
): string {
  const caller = access.byToken ? `token ${actor}` : access.agent ? `agent ${actor}` : 'owner';
  return JSON.stringify([caller, project, source, id]);
}

/** The notes that a trace names. One that is out of sight is passed over just as one that does not exist. */
export function notesOf(store: Store, view: View, names: string[] = []): { notes: SeenNote[]; warnings: string[] } {
  const packs = new Map(names.length > 0 ? readUses(store).map(({ id, notes }) => [id, notes]) : []);
  const unknown = names.filter((name) => !packs.has(name) && notesNamed(store, view, name).length !== 1);
  const keys = names.filter((name) => !unknown.includes(name)).flatMap((name) => packs.get(name) ?? name);
  const quoted = unknown.map((name) => `"${shorten(name, 80)}"`);
  const warning = `Left out ${counted(unknown.length, 'name')} that fit no note, or several: ${someOf(quoted)}.`;
  return { notes: notesWithKeys(store, view, keys), warnings: unknown.length > 0 ? [warning] : [] };
}

/** A link to the parent. A run often ends before its parent does, so one that is not there yet is named by the id that it will have. */
export async function parentOf(store: Store, view: View, trace: Trace): Promise<string | undefined> {
  if (!trace.parent) return undefined;
  const id = sessionId(TRACE, runName(store, trace, trace.parent));
  const own = view.notes().find((note) => note.id === id);
  const parent = own ?? (await sessionNamed(store, view, trace.parent).catch(() => undefined));
  return parent ? linkTo(parent.path) : id;
}
