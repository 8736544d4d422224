import { asData } from '../context/item.ts';
import { CLOSING, fill, opening, type PackedNote } from '../context/pack.ts';
import { standingNotes } from '../context/standing.ts';
import type { IndexedNote } from '../index/note-index.ts';
import { dayOf } from '../note/dates.ts';
import { isCurrent } from '../note/summary.ts';
import { projectAt } from '../projects/project.ts';
import { isQueued } from '../review/queue.ts';
import { visibleBody } from '../search/similar.ts';
import { estimateTokens, quoted } from '../text/budget.ts';
import { counted, oneLine, shorten } from '../text/plain.ts';
import type { Store } from '../vault/store.ts';
import { list as listTasks } from './task.ts';

export interface Briefing {
  /** Empty when the vault has nothing to say. */
  text: string;
  notes: PackedNote[];
}

const STANDING_TOKENS = 1000;
const TOTAL_TOKENS = 1700;
const MOST_TASKS = 8;

/** What an agent should know as a conversation starts: the stable prefix, then what changes from day to day. */
export async function briefing(owner: Store, cwd: string | undefined): Promise<Briefing> {
  const store = owner.as({ agent: true });
  const { tasks } = await listTasks(store, { cwd });
  const view = await store.current();
  const project = await projectAt(store, view, cwd);
  const notes = view.index.notes();
  const standing = fill(standingNotes(store, view, project), STANDING_TOKENS, 1);
  const time = (note: IndexedNote): number => note.updated ?? note.created ?? 0;
  const [last] = notes
    .filter((note) => note.type === 'session' && note.project === project?.name && isCurrent(note) && view.canSee(note))
    .sort((a, b) => time(b) - time(a));
  const waiting = notes.filter(isQueued).length;
  const taskLines = tasks.slice(0, MOST_TASKS).map(({ title, status, blockedBy, review }) => {
    const remarks = [
      status === 'doing' && 'in progress',
      blockedBy.length > 0 && 'blocked',
      review && 'unreviewed',
    ].filter(Boolean);
    return `- ${shorten(title, 100)}${remarks.length > 0 ? ` (${remarks.join(', ')})` : ''}`;
  });
  const sections = [
    waiting > 0 && `${counted(waiting, 'note')} waiting for the user's review (sheaf review).`,
    tasks.length > 0 && `Open tasks (${tasks.length}):\n${quoted(taskLines.join('\n'))}`,
    last &&
      `The last conversation, ${dayOf(time(last))} (${last.path}):\n${quoted(`${shorten(last.title, 100)}\n${whereItStopped(visibleBody(view.index, (path) => store.read(path), last.number))}`)}`,
  ];
  let text = standing.text;
  for (const section of sections)
    if (section && estimateTokens(text + section) <= TOTAL_TOKENS) text += `${asData(section)}\n\n`;
  const named = project?.isKnown ? asData(`This project's name in the vault is ${project.name}.\n`) : '';
  return { text: text + named && opening('augment') + text + named + CLOSING, notes: standing.notes };
}

function whereItStopped(body: string): string {
  return shorten(oneLine(/^## Outcome\n([\s\S]*?)(?=^## |$(?![\s\S]))/m.exec(body)?.[1] ?? body), 500);
}
