import type { Command } from 'commander';
import { counted, someOf } from '../../lib/base/strings.ts';
import type { SyncOptions, SyncResult } from '../../lib/upkeep/sync/sync.ts';
import { defineCommand, runOnVault } from '../define.ts';
import { wholeNumber } from '../options.ts';
import { keepGoing } from '../repeat.ts';
import { cyan, yellow } from '../terminal.ts';

export function register(program: Command): void {
  defineCommand(program, 'sync', "Commit outside edits, then pull, merge and push with the branch's upstream", [
    'sheaf sync',
    'sheaf sync --watch --interval 60',
  ])
    .option('--accept', 'go on past a rewritten remote or a mass deletion')
    .option('--pull-only', 'do not push')
    .option('--watch', 'keep syncing until stopped')
    .option('--interval <seconds>', 'the pause between syncs with --watch (default: 15)', wholeNumber)
    .action((options: SyncOptions & { watch?: boolean; interval?: number }, command: Command) => {
      if (!options.watch) return runOnVault(command, (vault) => vault.sync(options), render);
      // Nobody is there to agree to what a later round may meet.
      return keepGoing(command, options.interval ?? 15, {
        work: (vault, round) => vault.sync({ ...options, accept: options.accept && round === 0 }),
        isNews: ({ pulled, pushed }) => pulled + pushed > 0,
        render,
      });
    });
}

function render({ pulled, pushed, edited, conflicts, heldBack, unpushed }: SyncResult): string {
  const done = [
    edited && `committed ${counted(edited, 'edited file')}`,
    pulled && `pulled ${counted(pulled, 'commit')}`,
    pushed && `pushed ${counted(pushed, 'commit')}`,
  ];
  const lines = conflicts.map(({ path, kind, copy }) =>
    kind === 'clash'
      ? `${yellow('Conflict')} in ${cyan(path)}: the other version waits in sheaf review.`
      : `Two new files were named ${cyan(path)}; one is now ${cyan(copy)}`,
  );
  const left = [
    heldBack.length > 0 && `${someOf(heldBack)} held back`,
    unpushed > 0 && `${counted(unpushed, 'commit')} not pushed`,
  ];
  return [summary(done.filter(Boolean).join(', '), left.filter(Boolean).join('; ')), ...lines].join('\n');
}

function summary(done: string, left: string): string {
  if (!left) return done ? `Synced: ${done}.` : 'Already in sync.';
  return `${done ? `Partly synced: ${done}. ` : ''}${yellow('Not in sync:')} ${left}.`;
}
