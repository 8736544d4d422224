import type { Command } from 'commander';
import type { Vault } from '../../lib/api/vault.ts';
import { counted } from '../../lib/base/strings.ts';
import type { IndexResult } from '../../lib/recall/signals/index-ahead.ts';
import { defineCommand, runOnVault } from '../define.ts';

export function register(program: Command): void {
  defineCommand(program, 'index', 'Do the slow work that no search waits for: latent dimensions and embeddings', [
    'sheaf index',
  ]).action((_: object, command: Command) => runOnVault(command, index, render));
}

async function index(vault: Vault): Promise<IndexResult> {
  const result = await vault.index();
  if (result.embeddings?.failure) process.exitCode = 1;
  return result;
}

function render({ notes, latent, embeddings }: IndexResult): string {
  const indexed = `Indexed ${counted(notes, 'note')}. Latent dimensions: ${latent}.`;
  if (!embeddings) return indexed;
  return `${indexed} Embeddings: ${counted(embeddings.total, 'passage')}, ${embeddings.added} new.`;
}
