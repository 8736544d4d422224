import { join } from 'node:path';
import { attempt } from '../../base/attempt.ts';
import { readState, writeState } from '../../store/system/files.ts';
import { cacheFolderOf } from '../../store/system/places.ts';
import type { HookAgent, HookInput } from './formats.ts';

/** VS Code runs Claude Code's hook and Copilot's for one event, in turn and with one timestamp. One answer is enough. */
export function isAnswered(vault: string, agent: HookAgent, { conversation, event, timestamp }: HookInput): boolean {
  if (!timestamp || (agent !== 'claude-code' && agent !== 'copilot')) return false;
  const file = join(cacheFolderOf(vault), 'last-hook.json');
  const occasion = `${conversation} ${event} ${timestamp}`;
  const last = readState<{ occasion: string; agent: HookAgent }>(file);
  if (last?.occasion === occasion) return last.agent !== agent;
  attempt(() => writeState(file, { occasion, agent }));
  return false;
}
