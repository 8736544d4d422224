import { resolve } from 'node:path';
import { hashOf } from '../../store/note/note.ts';
import type { Store } from '../../store/store.ts';
import type { HookInput } from '../hooks/formats.ts';
import { Archive, type Reading } from './archive.ts';

/** The ids by which a hook's conversation is known: the agent's, and the one in its transcript, where that differs. */
export function idsOf({ root }: Store, { conversation, transcript }: HookInput): string[] {
  const reading = transcript ? new Archive(root).load<Reading>('readings', hashOf(resolve(transcript))) : undefined;
  return [...new Set([conversation, reading?.digest.conversation])].filter((id) => id !== undefined);
}
