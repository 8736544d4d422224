import type { Command } from 'commander';
import { defineCommand, runOnVault } from '../define.ts';
import { cyan } from '../terminal.ts';

export function register(program: Command): void {
  defineCommand(program, 'pin <note>', "Keep a note in every agent's context", ['sheaf pin "Never deploy on a Friday"'])
    .option('--off', 'unpin it')
    .action((note: string, { off }: { off?: boolean }, command: Command) =>
      runOnVault(
        command,
        (vault) => vault.pin(note, !off),
        ({ path }) => `${off ? 'Unpinned' : 'Pinned'} ${cyan(path)}`,
      ),
    );
}
