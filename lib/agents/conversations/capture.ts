import { existsSync } from 'node:fs';
import { SheafError } from '../../base/errors.ts';
import type { Store } from '../../store/store.ts';
import type { HookAgent, HookInput } from '../hooks/formats.ts';
import { historyOf, isDatabase, readerNamed } from './discover.ts';
import { importSessions } from './import.ts';

/** Not every agent names its transcript, but each has the conversation's id in its path, or in its database. */
function placesOf(agent: HookAgent, { transcript, conversation }: HookInput): string[] {
  if (transcript) return [transcript].filter((file) => existsSync(file));
  if (!conversation) return [];
  const files = historyOf(readerNamed(agent), () => {});
  const name = agent === 'gemini' ? conversation.slice(0, 8) : conversation;
  const own = files.findLast((file) => file.includes(name));
  return own ? [own] : files.filter((file) => agent === 'opencode' && isDatabase(file));
}

/** Brings one conversation's note up to date. It runs after every turn. */
export async function captureConversation(store: Store, agent: HookAgent, input: HookInput): Promise<void> {
  const { conversation, cwd, event } = input;
  const places = placesOf(agent, input);
  // The other agents keep none only when they are told to forget this one conversation.
  if (places.length === 0 && agent === 'cursor' && event === 'stop')
    throw new SheafError('not_found', 'Cursor kept no transcript of the turn.', 'Turn on transcripts in Cursor.');
  for (const path of places)
    await importSessions(store, { path, cwd, conversation: isDatabase(path) ? conversation : undefined });
}
