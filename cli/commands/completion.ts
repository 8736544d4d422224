import type { Command } from 'commander';
import { openVault } from '../../lib/api/sheaf.ts';
import { callerOf } from '../caller.ts';
import { completionsFor, SCRIPTS } from '../completion.ts';
import type { ProgramBuilder } from '../define.ts';
import { defineCommand, report, usageError } from '../define.ts';

export function register(program: Command, build: ProgramBuilder): void {
  defineCommand(program, 'completion <shell...>', 'Print the tab completion script for bash, zsh or fish', [
    'eval "$(sheaf completion bash)"',
    'sheaf completion fish > ~/.config/fish/completions/sheaf.fish',
  ])
    .option('--for', 'print what could finish these words; the scripts call this')
    .action(async (words: string[], options: { for?: boolean }, command: Command) => {
      if (options.for)
        return report(
          command,
          { words: await completionsFor(words, build, (folder) => notePaths(command, folder)) },
          (result) => result.words.join('\n'),
        );
      const [, script] = Object.entries(SCRIPTS).find(([shell]) => shell === words[0]) ?? [];
      if (!script)
        throw usageError(
          `There is no completion for "${words[0]}".`,
          `Use one of: ${Object.keys(SCRIPTS).join(', ')}.`,
        );
      report(command, { script }, () => script);
    });
}

async function notePaths(command: Command, folder?: string): Promise<string[]> {
  const vault = await openVault(folder, { watch: false, ...callerOf(command) });
  return (await vault.list({ all: true }).finally(vault.close)).notes.map(({ path }) => path);
}
