import type { Command } from 'commander';
import type { DiffResult } from '../../lib/upkeep/diff.ts';
import { defineCommand, runOnVault } from '../define.ts';
import { dim, green, red, yellow } from '../terminal.ts';

export function register(program: Command): void {
  defineCommand(
    program,
    'diff <from> [to]',
    'Show which notes and topics differ between two revisions, dates or vaults',
    ['sheaf diff HEAD~10', 'sheaf diff ~/notes ~/work-notes'],
  ).action((from: string, to: string | undefined, _: object, command: Command) =>
    runOnVault(command, (vault) => vault.diff(from, to), render),
  );
}

function render({ added, removed, changed, moved, topics }: DiffResult): string {
  const lines = [
    ...added.map((path) => green(`+ ${path}`)),
    ...removed.map((path) => red(`- ${path}`)),
    ...changed.map((path) => yellow(`~ ${path}`)),
    ...moved.map(({ from, to }) => `> ${from} → ${to}`),
  ];
  if (topics.length > 0)
    lines.push(dim(`Topics: ${topics.map(({ name, before, after }) => `${name} ${before} → ${after}`).join(', ')}`));
  return lines.join('\n') || 'No note differs.';
}
