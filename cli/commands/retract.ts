import type { Command } from 'commander';
import { defineCommand, runOnVault } from '../define.ts';
import { cyan } from '../terminal.ts';

export function register(program: Command): void {
  defineCommand(program, 'retract <note>', 'Mark a note as wrong; it leaves search, and restore brings it back', [
    'sheaf retract "Port is 8080"',
  ]).action((note: string, _: object, command: Command) =>
    runOnVault(
      command,
      (vault) => vault.retract(note),
      ({ path }) => `Retracted ${cyan(path)}`,
    ),
  );
}
