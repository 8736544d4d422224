import type { Command } from 'commander';
import { defineCommand, runOnVault } from '../define.ts';
import { cyan } from '../terminal.ts';

export function register(program: Command): void {
  defineCommand(program, 'archive <note>', 'Put a note away; it leaves search, and restore brings it back', [
    'sheaf archive "Old roadmap"',
  ]).action((note: string, _: object, command: Command) =>
    runOnVault(
      command,
      (vault) => vault.archive(note),
      ({ path }) => `Archived ${cyan(path)}`,
    ),
  );
}
