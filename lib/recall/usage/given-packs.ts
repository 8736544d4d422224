import { join } from 'node:path';
import { hashOf } from '../../store/note/note.ts';
import { cacheFolderOf } from '../../store/system/places.ts';
import { appendToLog, entriesIn } from './log.ts';

/** A pack that a hook put into a conversation. It is kept until the answers can be set against it. */
export interface GivenPack {
  id: string;
  text: string;
  notes: { number: number; path: string }[];
}

/** Holds what each conversation has been given. The hooks clear its old files away. */
export function givenFolder(vault: string): string {
  return join(cacheFolderOf(vault), 'given');
}

function fileOf(vault: string, conversation: string): string {
  return join(givenFolder(vault), `${hashOf(conversation)}-packs.jsonl`);
}

export function logGivenPack(vault: string, conversation: string | undefined, { id, text, notes }: GivenPack): void {
  if (conversation && notes.length > 0)
    appendToLog(fileOf(vault, conversation), { id, text, notes: notes.map(({ number, path }) => ({ number, path })) });
}

/** Oldest first. */
export function packsGivenTo(vault: string, conversation: string): GivenPack[] {
  return entriesIn<GivenPack>(fileOf(vault, conversation));
}

/** What a pack quotes under a note's number. Every quoted line begins with `>`, so none can pass for a source. */
export function passageIn({ text }: GivenPack, number: number): string {
  return new RegExp(`^\\[${number}\\] .*\\n((?:>.*\\n)*)`, 'm').exec(text)?.[1] ?? '';
}
