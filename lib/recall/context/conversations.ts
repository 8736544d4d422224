import { nameKey } from '../../base/fold.ts';
import { type ClearedText, reshaped, type SeenNote } from '../../store/gate/cleared.ts';
import type { View } from '../../store/gate/view.ts';
import type { IndexedNote } from '../../store/index/note-index.ts';
import { property, textOf } from '../../store/note/properties.ts';
import type { Project } from '../projects/project.ts';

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
    return `${last ? `Last request: ${last}\n` : ''}${underHeading(text, 'Outcome') ?? text}`;
  });
}

/** The outcome repeats a part of the last answer, which a reader of the whole note has already. */
export function withoutRepeatedOutcome(body: ClearedText): ClearedText {
  return reshaped(body, (text) => {
    const [asked = '', outcome = ''] = ['Asked', 'Outcome'].map((heading) => underHeading(text, heading));
    const isRepeated = outcome !== '' && outcome.split(/(?<=[.!?]) /).every((sentence) => asked.includes(sentence));
    return isRepeated ? text.replace(`## Outcome\n\n${outcome}`, '') : text;
  });
}
