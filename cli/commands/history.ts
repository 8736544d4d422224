import type { Command } from 'commander';
import type { HistoryOptions, HistoryResult } from '../../lib/recall/history.ts';
import { timestamp } from '../../lib/store/note/dates.ts';
import { defineCommand, runOnVault } from '../define.ts';
import { badges, colouredDiff, indented } from '../format.ts';
import { wholeNumber } from '../options.ts';
import { dim, yellow } from '../terminal.ts';

export function register(program: Command): void {
  defineCommand(program, 'history [note]', 'Show who changed what and when, in a note or the whole vault', [
    'sheaf history "Deploy checklist" --diff',
    'sheaf history --actor claude-code --operation remove --since 7d',
  ])
    .option('--diff', 'show what each commit changed')
    .option('--limit <n>', 'how many commits (default: 50)', wholeNumber)
    .option('--actor <name>', 'only changes by this actor or git author')
    .option('--operation <name>', 'only this operation, such as add, edit or outside')
    .option('--since <date>', 'only on or after a date, or within an age such as 7d')
    .option('--until <date>', 'only on or before a date')
    .action((note: string | undefined, options: HistoryOptions, command: Command) =>
      runOnVault(command, (vault) => vault.history(note, options), render),
    );
}

function render({ commits, chain = [] }: HistoryResult): string {
  const lines = commits.map(({ rev, date, actor, author, subject, diff }) => {
    const when = timestamp(Date.parse(date)).replace(/T(.{5}).*/, ' $1 UTC');
    const who = actor === 'user' || actor === author ? author : `${actor} for ${author}`;
    return `${yellow(rev.slice(0, 7))}  ${dim(when)}  ${subject}  ${dim(`(${who})`)}${diff ? `\n${indented(colouredDiff(diff))}\n` : ''}`;
  });
  const steps = chain.map((note, index) => `${index > 0 ? '  → ' : '    '}${note.path}${badges(note)}`);
  return (
    (lines.join('\n') || 'No commits match.') +
    (steps.length > 0 ? `\n\nReplacements, oldest first:\n${steps.join('\n')}` : '')
  );
}
