import type { Command } from 'commander';
import { defineCommand, runOnVault } from '../define.ts';
import { cyan } from '../terminal.ts';

export function register(program: Command): void {
  defineCommand(program, 'restore <note> [rev]', 'Bring back a removed or retired note, or an earlier version of one', [
    'sheaf restore "Old checklist"',
    'sheaf restore "Deploy checklist" 3f2a9c1',
  ]).action((note: string, revision: string | undefined, _: object, command: Command) =>
    runOnVault(
      command,
      (vault) => vault.restore(note, revision),
      ({ path, rev }) => `Restored ${cyan(path)}${rev ? ` from ${rev.slice(0, 7)}` : ''}`,
    ),
  );
}
