import type { Command } from 'commander';
import type { IndexResult } from '../../lib/operations/prepare.ts';
import { counted } from '../../lib/text/plain.ts';
import { defineCommand, runOnVault } from '../define.ts';

export function register(program: Command): void {
  defineCommand(program, 'index', 'Do the slow work that no search waits for: latent dimensions and embeddings', [
    'sheaf index',
  ]).action((_: object, command: Command) => runOnVault(command, (vault) => vault.index(), render));
}

function render({ notes, latent }: IndexResult): string {
  return `Indexed ${counted(notes, 'note')}. Latent dimensions: ${latent}.`;
}
