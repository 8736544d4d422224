import { counted, shorten } from '../../base/strings.ts';
import { isQueued } from '../../capture/review/queue.ts';
import { list as listTasks, type Task } from '../../capture/task.ts';
import { estimateTokens, quoted } from '../../engine/text/budget.ts';
import { standingNotes } from '../../recall/context/always-given.ts';
import {
  isNoteOf,
  lastActive,
  latestFirst,
  othersBefore,
  tookPlaceIn,
  whereItStopped,
} from '../../recall/context/conversations.ts';
import { asData } from '../../recall/context/item.ts';
import { CLOSING, fill, opening, type PackedNote } from '../../recall/context/pack.ts';
import { type Project, projectAt } from '../../recall/projects/project.ts';
import type { View } from '../../store/gate/view.ts';
import { dayOf } from '../../store/note/dates.ts';
import { isCurrent } from '../../store/note/status.ts';
import type { Store } from '../../store/store.ts';

export interface Briefing {
  /** Empty when the vault has nothing to say. */
  text: string;
  notes: PackedNote[];
}

const STANDING_TOKENS = 1000;
const TOTAL_TOKENS = 1700;
const MOST_TASKS = 8;

/**
 * What an agent should know as a conversation starts: the stable prefix, then what changes from day to day. `own` has the
 * ids of that conversation, which has a note already when it is resumed or compacted.
 */
export async function briefing(owner: Store, cwd: string | undefined, own: string[] = []): Promise<Briefing> {
  const store = owner.as({ agent: true });
  const { tasks } = await listTasks(store, { cwd });
  const view = await store.current();
  const project = await projectAt(store, view, cwd);
  const notes = view.index.notes();
  const always = standingNotes(view, project).filter(({ source }) => !isNoteOf(own, source.note, view));
  const standing = fill(always, STANDING_TOKENS, 1);
  const waiting = notes.filter(isQueued).length;
  const sections = [
    waiting > 0 && `${counted(waiting, 'note')} waiting for the user's review (sheaf review).`,
    tasks.length > 0 && `Open tasks (${tasks.length}):\n${quoted(tasks.slice(0, MOST_TASKS).map(taskLine).join('\n'))}`,
    lastConversation(view, project, own),
    project?.isKnown &&
      (!project.card || view.permits(project.card)) &&
      `This project's name in the vault is ${project.name}.`,
  ];
  let text: string = standing.text;
  for (const section of sections)
    if (section && estimateTokens(text + section) <= TOTAL_TOKENS) text += `${asData(section)}\n\n`;
  return { text: text ? opening('augment') + text + CLOSING : '', notes: standing.notes };
}

function taskLine({ title, status, blockedBy, review }: Task): string {
  const remarks = [
    status === 'doing' && 'in progress',
    blockedBy.length > 0 && 'blocked',
    review && 'unreviewed',
  ].filter(Boolean);
  return `- ${shorten(title, 100)}${remarks.length > 0 ? ` (${remarks.join(', ')})` : ''}`;
}

function lastConversation(view: View, project: Project | undefined, own: string[]): string | undefined {
  const here = latestFirst(view).filter((note) => tookPlaceIn(project, note) && isCurrent(note));
  const [last] = othersBefore(own, here, view);
  if (!last) return undefined;
  const account = quoted(`${shorten(last.title, 100)}\n${shorten(whereItStopped(view.body(last)), 600)}`);
  return `The last conversation, ${dayOf(lastActive(last))} (${last.path}):\n${account}`;
}
