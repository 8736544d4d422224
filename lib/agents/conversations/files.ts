import { checkedCount } from '../../base/numbers.ts';
import type { SeenNote } from '../../store/gate/cleared.ts';
import type { View } from '../../store/gate/view.ts';
import type { IndexedNote } from '../../store/index/note-index.ts';
import { unifiedDiff } from '../../store/merge/unified-diff.ts';
import { timestamp } from '../../store/note/dates.ts';
import type { Store } from '../../store/store.ts';
import type { RecordedEdit } from './archive.ts';
import { editsOf, keyOf, type SessionFilter, sessionNotes } from './lookup.ts';
import { projectPaths } from './recorder.ts';

/** Why a file was changed. */
export interface FileChange {
  file: string;
  request: string;
  /** The path of the conversation's note. */
  session: string;
  time?: string;
}

/** A file or folder: from the working directory, from the top of the project, or by the end of its path. */
function matcher(wanted: string | undefined, cwd: string | undefined): (path: string) => boolean {
  if (!wanted) return () => true;
  const forms = [projectPaths(cwd)(wanted), wanted.replaceAll('\\', '/').replace(/^\.\/|\/$/g, '')];
  return (path) => forms.some((form) => !form || `${path}/`.startsWith(`${form}/`) || path.endsWith(`/${form}`));
}

/** On another machine, the note is all there is. */
export function editsInNote(view: View, note: SeenNote): RecordedEdit[] {
  const section =
    view
      .body(note)
      .split(/^## /m)
      .find((text) => text.startsWith('Files\n')) ?? '';
  return [...section.matchAll(/^- `(.+?)`: ?(.*)/gm)].map(([, path = '', request = '']) => ({
    path,
    request,
    time: note.updated,
  }));
}

function changeOf({ path, request, time }: RecordedEdit, note: IndexedNote): FileChange {
  return { file: path, request, session: note.path, time: time === undefined ? undefined : timestamp(time) };
}

/** The requests for which a file was edited, the latest first. */
export async function files(
  store: Store,
  path?: string,
  filter: SessionFilter = {},
): Promise<{ changes: FileChange[] }> {
  const limit = checkedCount('limit', filter.limit ?? 50);
  const isWanted = matcher(path, filter.cwd);
  const changes = new Map<string, FileChange>();
  const view = await store.current();
  for (const note of await sessionNotes(store, view, filter)) {
    const key = keyOf(store, view, note);
    for await (const edit of key ? editsOf(store, key) : editsInNote(view, note))
      if (isWanted(edit.path)) changes.set(`${note.path}\n${edit.path}\n${edit.request}`, changeOf(edit, note));
  }
  const time = (change: FileChange): number => Date.parse(change.time ?? '') || 0;
  return { changes: [...changes.values()].sort((a, b) => time(b) - time(a)).slice(0, limit) };
}

export type ShownEdit = FileChange & { diff: string };

/** A conversation's edits in order, as its agent recorded them. Line numbers count from the edited passage. */
export async function editsShown(
  store: Store,
  note: SeenNote,
  key: string,
  { path, cwd }: { path?: string; cwd?: string },
): Promise<ShownEdit[]> {
  const isWanted = matcher(path, cwd);
  const ended = (text = ''): string => (text && !text.endsWith('\n') ? `${text}\n` : text);
  const edits: ShownEdit[] = [];
  for await (const edit of editsOf(store, key))
    if (isWanted(edit.path))
      edits.push({ ...changeOf(edit, note), diff: edit.patch ?? unifiedDiff(ended(edit.before), ended(edit.after)) });
  return edits;
}
