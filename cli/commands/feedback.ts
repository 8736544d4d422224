import { Argument, type Command } from 'commander';
import { VERDICTS, type Verdict } from '../../lib/recall/usage/feedback.ts';
import type { FeedbackOptions } from '../../lib/recall/usage/give-feedback.ts';
import { defineCommand, runOnVault } from '../define.ts';
import { cyan } from '../terminal.ts';

export function register(program: Command): void {
  defineCommand(program, 'feedback <note-or-pack>', 'Say how a note or a pack served, so that ranking learns', [
    'sheaf feedback "Deploy checklist" useful --query "how do we release"',
    'sheaf feedback "Deploy checklist" wrong --remark "The script moved to bin/"',
  ])
    .addArgument(new Argument('<verdict>', 'wrong also queues the note for review').choices(VERDICTS))
    .option('--query <question>', 'the question that the note was found for')
    .option('--remark <text>', 'why, in a sentence or two; sheaf show prints it with the note')
    .action((target: string, verdict: Verdict, options: FeedbackOptions, command: Command) =>
      runOnVault(
        command,
        (vault) => vault.feedback(target, verdict, options),
        ({ paths }) => paths.map((path) => `Marked ${cyan(path)} ${verdict}`).join('\n') || 'That pack had no notes.',
      ),
    );
}
