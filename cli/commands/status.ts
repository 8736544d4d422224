import type { Command } from 'commander';
import type { StatusResult } from '../../lib/operations/status.ts';
import { counted } from '../../lib/text/plain.ts';
import { defineCommand, runOnVault } from '../define.ts';
import { table } from '../format.ts';
import { yellow } from '../terminal.ts';

export function register(program: Command): void {
  defineCommand(program, 'status', 'Show what the vault holds and what needs attention', ['sheaf status']).action(
    (_: object, command: Command) => runOnVault(command, (vault) => vault.status(), render),
  );
}

function render({ path, notes, retired, types, skipped, git }: StatusResult): string {
  const commonest = Object.entries(types)
    .slice(0, 6)
    .map(([type, count]) => `${count} ${type}`);
  const uncommitted = git?.uncommitted.length
    ? yellow(`${counted(git.uncommitted.length, 'file')} not committed`)
    : 'all committed';
  return table([
    ['Vault', path],
    [
      'Notes',
      `${notes}${commonest.length > 1 ? ` (${commonest.join(', ')})` : ''}${retired ? `, and ${retired} retired` : ''}`,
    ],
    ['Skipped', skipped > 0 && yellow(`${counted(skipped, 'file')}; see sheaf doctor`)],
    ['Git', git ? `${git.branch ?? 'detached head'}, ${uncommitted}` : 'no repository; sheaf init adopts this folder'],
  ]);
}
