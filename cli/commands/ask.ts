import type { Command } from 'commander';
import type { AskOptions } from '../../lib/recall/ask/ask.ts';
import { chat, renderAnswer, streamedAnswer } from '../chat.ts';
import { defineCommand, runOnVault, usageError, wantsJson } from '../define.ts';
import { readStdin } from '../input.ts';
import { asOf, wholeNumber, withFilters } from '../options.ts';

export function register(program: Command): void {
  const ask = defineCommand(program, 'ask [question...]', 'Answer from the notes, with citations; or chat', [
    'sheaf ask why did we choose postgres',
    'sheaf ask --resume',
  ])
    .option('--budget <tokens>', 'the most tokens of notes (default: 2000, or 600 without a model)', wholeNumber)
    .option('--resume', 'go on with the last chat')
    .option('--all-projects', "also the notes of projects other than this folder's")
    .addOption(asOf());
  withFilters(ask).action(
    async (words: string[], { resume, ...given }: AskOptions & { resume?: boolean }, command: Command) => {
      const options = { ...given, cwd: process.cwd() };
      const isJson = wantsJson(command);
      if (words.length === 0 && process.stdin.isTTY && !isJson) return chat(command, options, Boolean(resume));
      if (resume) throw usageError('Only a chat can be resumed.', 'Run sheaf ask --resume alone, in a terminal.');
      const typed = words.join(' ');
      const question = typed === '-' || (!typed && !process.stdin.isTTY) ? await readStdin() : typed;
      return runOnVault(
        command,
        (vault) => (isJson ? vault.ask(question, options) : streamedAnswer(vault, question, options)),
        renderAnswer,
      );
    },
  );
}
