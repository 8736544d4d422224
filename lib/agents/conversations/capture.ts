import { existsSync } from 'node:fs';
import { SheafError } from '../../base/errors.ts';
import type { Store } from '../../store/store.ts';
import type { HookAgent, HookInput } from '../hooks/formats.ts';
import { historyOf, READERS } from './discover.ts';
import { importSessions } from './import.ts';

/** Brings one conversation's note up to date. It runs after every turn. */
export async function captureConversation(store: Store, agent: HookAgent, input: HookInput): Promise<void> {
  const { transcript, conversation, cwd } = input;
  const reader = READERS.find((other) => other.agent === agent);
  // Not every agent names its transcript, but each has the conversation's id in its path.
  const name = agent === 'gemini' ? conversation?.slice(0, 8) : conversation;
  const path = transcript ?? (reader && name && historyOf(reader, () => {}).findLast((file) => file.includes(name)));
  if (!path || !existsSync(path)) return;
  try {
    await importSessions(store, { path, cwd });
  } catch (error) {
    // An agent without a reader may still write a format that is known. That it does not is no failure.
    if (reader || !(error instanceof SheafError) || error.code !== 'invalid') throw error;
  }
}
