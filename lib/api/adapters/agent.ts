import { SheafError } from '../../base/errors.ts';
import { callerFor } from '../tools/table.ts';
import type { Caller } from '../tools/tool.ts';
import { storeOf, type Vault } from '../vault.ts';

/** The vault as the agent of this name has it: its writes go to review, and private notes are hidden. */
export function agentIn(vault: Vault, name: string, cwd?: string): Caller {
  const store = storeOf(vault);
  if (!store) throw new SheafError('usage', 'The adapter was not given an open vault.', 'Pass it await openVault().');
  if (typeof name !== 'string' || !name.trim() || /\p{Cc}/u.test(name)) {
    throw new SheafError('usage', 'The agent needs a name of one line.', 'Pass it after the vault, as in "planner".');
  }
  return callerFor(store, name.trim(), cwd);
}
