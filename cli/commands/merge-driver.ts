import type { Command } from 'commander';
import { mergeForGit } from '../../lib/upkeep/sync/merge-driver.ts';
import { defineCommand } from '../define.ts';
import { tell } from '../terminal.ts';

export function register(program: Command): void {
  defineCommand(
    program,
    'merge-driver <base> <ours> <theirs> <path>',
    'Merge one file for git. sheaf init registers it',
    ['git config merge.sheaf.driver "sheaf merge-driver -- %O %A %B %P"'],
  ).action(async (base: string, ours: string, theirs: string, path: string) => {
    const [copy] = await mergeForGit(process.cwd(), { base, ours, theirs, path });
    if (copy) tell(`Sheaf kept the other version of ${path} as a new file, ${copy}`);
  });
}
