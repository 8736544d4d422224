import { counted } from '../../base/strings.ts';
import { retire } from '../../capture/review/supersession.ts';
import { surveyOf } from '../../recall/compare/survey.ts';
import { projectAt } from '../../recall/projects/project.ts';
import { askGit, fieldsOf } from '../../store/git/git.ts';
import { timestamp } from '../../store/note/dates.ts';
import type { Store } from '../../store/store.ts';
import { Edits } from '../../store/write/edits.ts';
import { write } from '../../store/write/write.ts';
import { RunningConversations } from './running.ts';

/** A note's time has no fractions of a second. */
const wholeSecond = (time: number): number => Math.floor(time / 1000) * 1000;

/**
 * Archives the scratch notes of a conversation that is over. No note names its conversation, since an MCP server does
 * not know it. So a note goes only if this agent wrote it on this machine, after this conversation began and before
 * any that still runs did. The rest is left to the end of those, or to tidy.
 */
export async function endConversation(
  store: Store,
  agent: string,
  { conversation, cwd }: { conversation?: string; cwd?: string },
): Promise<void> {
  if (!conversation) return;
  const running = new RunningConversations(store, agent);
  const start = running.startOf(conversation);
  if (start !== undefined) {
    const period = { from: wholeSecond(start), until: wholeSecond(running.firstStartBesides(conversation)) };
    await archive(store, await scratchNotesOf(store, agent, cwd, period));
  }
  // Last, so that a hook which runs out of time can be resumed.
  running.end(conversation);
}

async function scratchNotesOf(
  store: Store,
  agent: string,
  cwd: string | undefined,
  { from, until }: { from: number; until: number },
): Promise<string[]> {
  const view = await store.current();
  const project = await projectAt(store, view, cwd);
  const paths = surveyOf(store, view)
    .notes.filter((note) => note.type === 'scratch' && note.project === project?.name && !note.pinned)
    // An MCP client's name has the agent's in it, as in `codex-mcp-client`.
    .filter(
      ({ author = '', created = 0 }) => author.toLowerCase().includes(agent) && created >= from && created < until,
    )
    .map(({ path }) => path);
  if (paths.length === 0 || !store.repository()) return paths;
  const own = await addedHere(store, from);
  return paths.filter((path) => own.has(path));
}

/** The files that this clone's own commits have added. The reflog tells those from the commits that a sync brought. */
async function addedHere({ root }: Store, since: number): Promise<Set<string>> {
  const commits = ['--walk-reflogs', '--grep-reflog=^commit', `--since=${timestamp(since)}`];
  const files = ['--diff-filter=A', '--no-renames', '--name-only', '--relative', '-z'];
  return new Set(
    fieldsOf((await askGit(root, ['log', '--format=', '--no-show-signature', ...commits, ...files])) ?? ''),
  );
}

async function archive(store: Store, paths: string[]): Promise<void> {
  if (paths.length === 0) return;
  await write(store, 'archive', undefined, async () => {
    const edits = new Edits(store, await store.current());
    for (const path of paths) archiveScratchNote(edits, path);
    return { subject: `Archive ${counted(paths.length, 'scratch note')}`, changes: edits.changes(), result: {} };
  });
}

export function archiveScratchNote(edits: Edits, path: string): void {
  retire(edits, path, 'archived');
  // There is nothing left to review, and archived notes are never published.
  if (!edits.note(path).properties.changed_by) edits.set(path, { review: undefined });
}
