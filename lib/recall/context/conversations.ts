import { nameKey } from '../../base/fold.ts';
import { type ClearedText, reshaped, type SeenNote } from '../../store/gate/cleared.ts';
import type { View } from '../../store/gate/view.ts';
import type { IndexedNote } from '../../store/index/note-index.ts';
import { property, textOf } from '../../store/note/properties.ts';
import type { Project } from '../projects/project.ts';

const REQUESTS_OF_A_THREAD = 3;

export const isConversation = ({ type }: IndexedNote): boolean => type === 'session';

/** Tells a captured conversation by its path, where there are too many notes to read each one's type. */
export const isCaptured = (path: string): boolean => path.startsWith('sessions/');

/** By the conversation's own id, since one agent may run another's hooks. */
export function isNoteOf(conversations: string[], note: SeenNote, view: View): boolean {
  if (conversations.length === 0 || !isConversation(note)) return false;
  return conversations.includes(textOf(property(view.properties(note), 'conversation')) ?? '');
}

export const lastActive = (note: IndexedNote): number => note.updated ?? note.created ?? 0;

export function latestFirst(view: View): SeenNote[] {
  return view
    .notes()
    .filter(isConversation)
    .sort((a, b) => lastActive(b) - lastActive(a));
}

/** Outside any project, that is a conversation of none. */
export function tookPlaceIn(project: Project | undefined, note: IndexedNote): boolean {
  return nameKey(note.project ?? '') === nameKey(project?.name ?? '');
}

/** The text under a main heading of a conversation's note, with the headings below it. */
export function underHeading(body: string, heading: string): string | undefined {
  const section = body.split(/^## /m).find((text, at) => at > 0 && text.split('\n', 1)[0]?.trim() === heading);
  return section?.slice(heading.length).trim();
}

/** The start of each request that has a section in the note. */
export function requestsIn(body: string): string[] {
  return (underHeading(body, 'Asked') ?? '').match(/(?<=^### ).*/gm) ?? [];
}

/** What was asked last, unless the title says it, and how things stood. */
export function whereItStopped(body: ClearedText): ClearedText {
  return reshaped(body, (text) => {
    const last = requestsIn(text).slice(1).at(-1);
    return `${last ? `Last request: ${last}\nOutcome: ` : ''}${underHeading(text, 'Outcome') ?? text}`;
  });
}

/** Whether a conversation has got far enough that "where we left off" means its own work, which it knows. */
function hasOwnThread(body: string): boolean {
  return underHeading(body, 'Files') !== undefined || requestsIn(body).length >= REQUESTS_OF_A_THREAD;
}

/** Those of these conversations, latest first, that the one with these ids may take up. */
export function othersBefore(own: string[], conversations: SeenNote[], view: View): SeenNote[] {
  const [latest] = conversations;
  if (latest && isNoteOf(own, latest, view) && hasOwnThread(view.body(latest))) return [];
  return conversations.filter((note) => !isNoteOf(own, note, view));
}
