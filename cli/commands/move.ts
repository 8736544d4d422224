import type { Command } from 'commander';
import { counted } from '../../lib/base/strings.ts';
import type { MoveResult } from '../../lib/capture/move.ts';
import { isNotePath } from '../../lib/store/note/paths.ts';
import { defineCommand, runOnVault } from '../define.ts';
import { cyan } from '../terminal.ts';

export function register(program: Command): void {
  defineCommand(program, 'move <note> <path>', 'Move or rename a note; links to it and from it follow', [
    'sheaf move "Deploy checklist" projects/shop/',
  ]).action((note: string, path: string, _: object, command: Command) =>
    runOnVault(command, (vault) => vault.move(note, path), render),
  );
}

function render({ from, path, relinked }: MoveResult): string {
  return `Moved ${from} to ${cyan(path)}${relinked.length > 0 ? `\nRewrote links in ${counted(relinked.length, relinked.every(isNotePath) ? 'note' : 'file')}.` : ''}`;
}
