import type { Command } from 'commander';
import { defineCommand, runOnVault } from '../define.ts';
import { cyan } from '../terminal.ts';

export function register(program: Command): void {
  defineCommand(program, 'remove <note>', 'Remove a note; git history keeps its text', [
    'sheaf remove "Old checklist"',
  ]).action((note: string, _: object, command: Command) =>
    runOnVault(
      command,
      (vault) => vault.remove(note),
      ({ path }) => `Removed ${cyan(path)}`,
    ),
  );
}
